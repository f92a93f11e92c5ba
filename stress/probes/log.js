// Reads a table, or for `-` a disk_log from standard input, with the library or the command, and
// reports on standard error the most memory that the process held.
import { writeSync } from "node:fs";

const report = {};
process.on("exit", () => {
  writeSync(2, JSON.stringify({ ...report, residentBytes: 1024 * process.resourceUsage().maxRSS }));
});

if (process.argv[2] === "command") {
  process.argv.splice(2, 1, "decode", "--select", "$[1]");
  await import("../../bin/beamterms.js");
} else {
  const { readDiskLog, readTable } = await import("beamterms/files");
  report.terms = 0;
  const input = process.argv[3];
  for await (const _ of input === "-" ? readDiskLog(process.stdin) : readTable(input))
    report.terms++;
}
