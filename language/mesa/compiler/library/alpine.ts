export const alpineInterface = `-- Transactions on the Alpine volume of a board, at the IO address 32.

DIRECTORY Rope USING [ROPE];

Alpine: CEDAR DEFINITIONS = BEGIN

wordsPerPage: NAT = 128;
Page: TYPE = ARRAY [0..wordsPerPage) OF INT;
Transaction: TYPE = RECORD [id: CARD];

-- After 'aborted' the transaction is over. After any other, only that call has been refused. A call that is
-- 'busy' is queued for a lock that another transaction holds, and may be made again.
Reason: TYPE = {busy, noSuchFile, fileExists, pastTheEnd, aborted, refused};
Failed: ERROR [why: Reason];

Begin: PROC RETURNS [Transaction];
-- Once this has returned, no power failure can undo the transaction. Until then, any will.
Commit: PROC [transaction: Transaction];
Abort: PROC [transaction: Transaction];

Create: PROC [transaction: Transaction, file: Rope.ROPE, pages: NAT];
Delete: PROC [transaction: Transaction, file: Rope.ROPE];
-- In pages, or -1 if there is no such file.
Size: PROC [transaction: Transaction, file: Rope.ROPE] RETURNS [INT];
Resize: PROC [transaction: Transaction, file: Rope.ROPE, pages: NAT];

Read: PROC [transaction: Transaction, file: Rope.ROPE, page: NAT, into: REF Page];
Write: PROC [transaction: Transaction, file: Rope.ROPE, page: NAT, from: REF Page];

END.
`;

export const alpineImplementation = `DIRECTORY Alpine, Dragon, Rope;

AlpineImpl: CEDAR PROGRAM IMPORTS Dragon, Rope EXPORTS Alpine = BEGIN OPEN Alpine;

commandAddress: CARD = 32;
transactionAddress: CARD = 33;
nameAddress: CARD = 34;
numberAddress: CARD = 35;
dataAddress: CARD = 36;

Command: TYPE = {none, begin, commit, abort, create, delete, size, resize, read, write};

Failed: PUBLIC ERROR [why: Reason] = CODE;

-- Gives what the command leaves in the number register. A status of 1 is success, so a missing volume's 0 is not.
Ask: PROC [command: Command, transaction: Transaction, file: Rope.ROPE ← NIL, number: INT ← 0] RETURNS [INT] = {
  status: INT;
  Dragon.WriteIO[transactionAddress, LOOPHOLE[transaction.id]];
  Dragon.WriteIO[numberAddress, number];
  FOR i: INT IN [0..Rope.Length[file]) DO Dragon.WriteIO[nameAddress, ORD[Rope.Fetch[file, i]]] ENDLOOP;
  Dragon.WriteIO[commandAddress, ORD[command]];
  status ← Dragon.ReadIO[commandAddress];
  IF status # 1 THEN ERROR Failed[IF status = 0 THEN refused ELSE VAL[status - 2]];
  RETURN[Dragon.ReadIO[numberAddress]]};

Begin: PUBLIC PROC RETURNS [Transaction] = {RETURN[[LOOPHOLE[Ask[begin, [0]]]]]};
Commit: PUBLIC PROC [transaction: Transaction] = {[] ← Ask[commit, transaction]};
Abort: PUBLIC PROC [transaction: Transaction] = {[] ← Ask[abort, transaction]};

Create: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE, pages: NAT] = {
  [] ← Ask[create, transaction, file, pages]};
Delete: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE] = {[] ← Ask[delete, transaction, file]};
Size: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE] RETURNS [INT] = {
  RETURN[Ask[size, transaction, file]]};
Resize: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE, pages: NAT] = {
  [] ← Ask[resize, transaction, file, pages]};

Read: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE, page: NAT, into: REF Page] = {
  [] ← Ask[read, transaction, file, page];
  FOR i: NAT IN [0..wordsPerPage) DO into[i] ← Dragon.ReadIO[dataAddress] ENDLOOP};

Write: PUBLIC PROC [transaction: Transaction, file: Rope.ROPE, page: NAT, from: REF Page] = {
  [] ← Ask[none, transaction];
  FOR i: NAT IN [0..wordsPerPage) DO Dragon.WriteIO[dataAddress, from[i]] ENDLOOP;
  [] ← Ask[write, transaction, file, page]};

END.
`;
