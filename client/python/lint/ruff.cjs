// `ruff check` and `ruff format --check` on the files named. With --write, it formats them.
'use strict';

// Optimizing the WebAssembly would take ten times as long as the work.
require('node:v8').setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');

const fs = require('node:fs');
const path = require('node:path');
const { PositionEncoding, Workspace } = require('@astral-sh/ruff-wasm-nodejs');
const toml = require('smol-toml');

const settings = toml.parse(fs.readFileSync(path.join(__dirname, '../ruff.toml'), 'utf8'));
const ruff = new Workspace(settings, PositionEncoding.Utf32);
const write = process.argv[2] === '--write';

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

for (const file of process.argv.slice(write ? 3 : 2)) {
  const source = fs.readFileSync(file, 'utf8');
  let formatted = source;
  try {
    formatted = ruff.format(source);
  } catch (error) {
    complain(`${file}: ${error.message}`);
  }
  if (formatted !== source) {
    if (write) fs.writeFileSync(file, formatted);
    else complain(`${file}: not formatted; client/python/lint/ruff.sh FOLDER --write FILE does it`);
  }
  for (const { start_location: at, code, message } of ruff.check(write ? formatted : source)) {
    complain(`${file}:${at.row}:${at.column}: ${code} ${message}`);
  }
}
