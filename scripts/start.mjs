// What `npm start` shows: an example is run in the daemon and recorded, and its stream is replayed.
import { spawnSync } from "node:child_process";

const stream = "dist/counter.tgs";
const tour = [
  ["daemon", "start"],
  ["run", "examples/counter/counter.thy", "--record", stream],
  ["replay", stream, "--verify", "--engine", "reference"],
];

for (const command of tour) {
  console.log(`\n$ tarragon ${command.join(" ")}`);
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...command], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
console.log(`\nNext, try: npx tarragon why ${stream} q1 --at 12`);
