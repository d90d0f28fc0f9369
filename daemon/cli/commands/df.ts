import { type Command, Option } from "commander";
import type * as Tools from "../df-tools";
import { examples } from "../kit";

const tools = (): Promise<typeof Tools> => import("../df-tools");

export function addDfCommand(program: Command): void {
  const df = program
    .command("df")
    .description("work with DF packages, against a folder that stands for the file servers")
    .addHelpText(
      "after",
      examples(
        ["tarragon df verify Stack.df", "Check that the package lists all that it is built from"],
        ["tarragon df bringover --root servers --to work '[Lab]<Top>Stack.df'", "Copy its files into work/"],
      ),
    );

  addTool(df, "verify", "check that a package is complete, and that its files are stored")
    .addHelpText(
      "after",
      examples(["tarragon df verify Stack.df --root servers", "Report what is missing or not needed"]),
    )
    .action(async (file: string, options) => (await tools()).verify(file, options));

  addFilters(addTool(df, "list", "list the files of a package, with those that it includes and imports"))
    .addHelpText(
      "after",
      examples(["tarragon df list Stack.df --public --source", "List its public sources"]),
    )
    .action(async (file: string, options) => (await tools()).list(file, options));

  addFilters(addTool(df, "bringover", "copy those files into a working folder"))
    .option("--to <folder>", "the working folder", ".")
    .option("--force", "replace local files even by older ones")
    .option("-v, --dry-run", "only say what would be done")
    .addHelpText(
      "after",
      examples(["tarragon df bringover Stack.df --to work -w", "Fetch the package's own files"]),
    )
    .action(async (file: string, options) => (await tools()).bringOver(file, options));

  df.command("format")
    .description("print DF files in the standard layout, or rewrite them")
    .argument("<file...>", "DF files")
    .addOption(rootOption())
    .option("--write", "rewrite the files")
    .option("--update", "set each date from the stored file, and rewrite the files")
    .addOption(new Option("--check", "change nothing, and fail if a file would change").conflicts("write"))
    .addHelpText(
      "after",
      examples(["tarragon df format --update Stack.df", "Record the files as they are now"]),
    )
    .action(async (files: string[], options) => (await tools()).format(files, options));
}

function rootOption(): Option {
  return new Option(
    "--root <folder>",
    "what stands for the servers (default: found from where the DF lists itself)",
  );
}

function addTool(df: Command, name: string, description: string): Command {
  return df
    .command(name)
    .description(description)
    .argument("<file>", "a DF file, or with --root its name on a server")
    .addOption(rootOption())
    .option("--json", "print the result as one object");
}

function addFilters(command: Command): Command {
  const filters = [
    new Option("-s, --source", "only source files").conflicts("derived"),
    new Option("-b, --derived", "only derived files, such as .bcd"),
    new Option("-p, --public", "only public files").conflicts("private"),
    new Option("--private", "only private files"),
    new Option("-w, --defining", "only the package's own files").conflicts("imported"),
    new Option("-r, --imported", "only imported and read-only files"),
    new Option("-o, --only <names>", "only these short names, with commas between"),
  ];
  for (const option of filters) command.addOption(option.helpGroup("Filters:"));
  return command;
}
