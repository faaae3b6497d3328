import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { findContainer } from '#media/containers';
import { builtInPresets } from '#presets/index';
import { enterNewFolder, fftool, newFolder, run } from './fftool.ts';
import { packetsOf } from './inspect.ts';
import { skipWithout, wordsOf } from './tools.ts';

/** Runs a preset's declared example, has `verify` prove that the job was done, and checks that the script does the same. */
export function testExample(name, verify) {
  test(`${name}: the example does its job, and so does its script`, async (context) => {
    const preset = builtInPresets.find((candidate) => candidate.name === name);
    skipWithout(context, preset.needs ?? {});
    await verify(await runWithScript(preset.example));
  });
}

/** Like `run`, after checking in another folder that the `--dry-run` script, under plain sh, gives the same output. */
export async function runWithScript(line, setUp = () => {}) {
  enterNewFolder();
  await setUp();
  const printed = await fftool(['--dry-run', ...wordsOf(line)]);
  expect(printed.exitCode, printed.stderr).toBe(0);
  const temp = newFolder();
  const script = execaSync('sh', { input: printed.stdout, env: { TMPDIR: temp }, reject: false });
  expect(script.exitCode, `${printed.stdout}\n${script.stderr}`).toBe(0);
  expect(readdirSync(temp), 'temp files left by the script').toEqual([]);
  const scriptFolder = process.cwd();

  enterNewFolder();
  await setUp();
  const result = await run(line);
  expect(filesIn(process.cwd())).toEqual(filesIn(scriptFolder));
  for (const output of result.outputs) {
    const files = statSync(output).isDirectory() ? filesIn(output).map((name) => join(output, name)) : [output];
    for (const file of files) expectSameContent(file, join(scriptFolder, relative(process.cwd(), file)));
  }
  return { ...result, script: printed.stdout, scriptOutput: script.stdout };
}

function expectSameContent(file, other) {
  if (readFileSync(file).equals(readFileSync(other))) return;
  if (findContainer(file)) expect(packetsOf(file), file).toBe(packetsOf(other));
  else expect(readFileSync(file, 'utf8'), file).toBe(readFileSync(other, 'utf8'));
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
}
