-- Edits main.thy through the language server, and prints what it saw as JSON. The command is in $TARRAGON_COMMAND.
local patience_ms = 30000

local function edit()
  local client = vim.lsp.start_client({
    name = "tarragon",
    cmd = vim.json.decode(vim.env.TARRAGON_COMMAND),
    root_dir = vim.fn.getcwd(),
  })
  vim.cmd("edit main.thy")
  vim.lsp.buf_attach_client(0, client)

  local function await_errors(count)
    local function errors()
      return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
    end
    assert(vim.wait(patience_ms, function() return #errors() == count end), "expected errors: " .. count)
    return errors()
  end

  local function ask(method, more)
    local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience_ms)[client].result
  end

  local fault = await_errors(1)[1]
  vim.api.nvim_win_set_cursor(0, { fault.lnum + 1, fault.col })
  local fix = ask("codeAction", { range = vim.lsp.util.make_range_params().range, context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  await_errors(0)

  local seen = { fault = fault.message, line = vim.api.nvim_get_current_line(), hover = ask("hover").contents.value }
  vim.lsp.util.jump_to_location(ask("definition")[1], "utf-16")
  seen.definition = vim.fn.expand("%:t") .. ":" .. vim.fn.line(".")

  vim.lsp.stop_client(client)
  assert(vim.wait(patience_ms, function() return vim.lsp.client_is_stopped(client) end), "the server did not stop")
  return seen
end

local succeeded, seen = pcall(edit)
io.stdout:write(vim.json.encode(succeeded and seen or { failure = seen }))
vim.cmd("qall!")
