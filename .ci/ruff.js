// Ruff's checks and formatter, from its WebAssembly build: Debian 12 has no package of Ruff.
// Usage: node ruff.js SETTINGS_JSON check|format FILE...

"use strict";

const fs = require("node:fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");

const [settings, mode, ...files] = process.argv.slice(2);
const workspace = new Workspace(JSON.parse(settings), PositionEncoding.Utf32);

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

function check(file, source) {
  for (const { start_location: at, code, message } of workspace.check(source))
    complain(`${file}:${at.row}:${at.column}: ${code} ${message}`);
  if (workspace.format(source) !== source) complain(`${file}: not formatted; run ./dev format`);
}

for (const file of files) {
  const source = fs.readFileSync(file, "utf8");
  if (mode === "format") fs.writeFileSync(file, workspace.format(source));
  else check(file, source);
}
