import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exportHistory } from '#history/export/index';
import { readJsonExport } from '#history/export/json';
import { isPlainShell } from '#history/export/plain-shell';
import { Refusal } from '#plan/refusal';
import { createSandbox, draft, numbered, pasted } from '../sandbox.ts';

const mute = { preset: 'mute', inputs: ['a b.mp4'], commands: [['ffmpeg', '-i', 'a b.mp4', '-an', 'c.mp4']] };
const entries = numbered([
  draft({ ...mute, note: 'No\nsound #quiet', tags: ['quiet', 'web'] }),
  draft(mute),
  pasted('ffprobe {{file}}', { status: 'imported', note: 'Look <b>inside', pinned: true }),
  pasted('ffmpeg -bad', { status: 'failed' }),
]);

describe('Markdown', () => {
  test('is a cheat sheet with pinned jobs first and repeats folded', () => {
    expect(exportHistory(entries.toReversed(), 'md').split('\n\n')).toEqual([
      '# My ffmpeg commands',
      '## Look \\<b>inside',
      '```sh\nffprobe {{file}}\n```',
      '2026-03-01 · pinned',
      '## No sound #quiet #web',
      "```sh\nffmpeg -i 'a b.mp4' -an c.mp4\n```",
      '2026-03-01 · used 2 times · in /videos',
      '## Command',
      '```sh\nffmpeg -bad\n```',
      '2026-03-01 · failed · in /videos\n',
    ]);
  });

  test('has a fence that a command cannot close', () => {
    expect(exportHistory(numbered([pasted('a\n````\nb')]), 'md')).toContain('`````sh\na\n````\nb\n`````\n');
  });
});

describe('sh', () => {
  test('puts each note above its command, and leaves out what cannot run', () => {
    expect(exportHistory(entries, 'sh').split('\n\n')).toEqual([
      '#!/bin/sh',
      "cd /videos || exit\n# No sound #quiet #web\nffmpeg -i 'a b.mp4' -an c.mp4",
      '# Left out: it has placeholders to fill in.\n# Look <b>inside\n# ffprobe {{file}}',
      '# Left out: it failed.\n# cd /videos || exit\n# ffmpeg -bad\n',
    ]);
  });

  test('runs the jobs in their folder, and nothing else', () => {
    const { root } = createSandbox();
    const cwd = join(root, "it's\nhere");
    mkdirSync(cwd);
    const jobs = [
      draft({ cwd, script: '#!/bin/sh\nset -e\ntouch one\nexit\n', note: 'a\ntouch note\rtouch note \\' }),
      pasted('touch failed\ntouch failed', { cwd, status: 'cancelled' }),
      pasted('for %f in (*.avi) do touch batch', { cwd, needsShell: true }),
      pasted('touch two(2)', { cwd }),
      pasted('for f in three; do touch "$f"; done', { cwd, needsShell: true }),
    ];
    execFileSync('sh', ['-c', exportHistory(numbered(jobs), 'sh')], { cwd: root });
    expect(readdirSync(cwd).sort()).toEqual(['one', 'three', 'two(2)']);
  });

  test.each([
    'ffmpeg -i a.mp4 -f wav - 2>/dev/null | lame - b.mp3 && echo "done $USER" > log 2>&1',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is a shell variable
    'for f in *.wav; do\n  ffmpeg -i "$f" \\\n "${f%.wav}.mp3" "$(basename "$f" .wav).ogg"\ndone',
  ])('keeps %s', (text) => {
    expect(isPlainShell(text)).toBe(true);
  });

  test('keeps only text that sh can parse', () => {
    const parts = [
      ...'\'"\\$(){}<>|&;#`!\n  ',
      'a',
      'a b',
      ' a ',
      '2',
      '&&',
      'for f in a',
      '; do ',
      '; done',
      'if',
      '$f',
      '"a"',
    ];
    const texts = fc.sample(fc.string({ unit: fc.constantFrom(...parts), maxLength: 8 }), { seed: 1, numRuns: 20_000 });
    const loops = texts.map((text) => `for f in a; do ${text}; done`);
    const kept = [...texts, ...loops].map((text) => text.trim()).filter(isPlainShell);
    expect(kept.length).toBeGreaterThan(1000);
    expect(spawnSync('sh', ['-n'], { input: kept.join('\n'), encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});

describe('JSON', () => {
  const json = exportHistory(entries, 'json');

  test('reads back as it was, and so does a bare array', () => {
    expect(JSON.parse(json)).toEqual({ fftool: 1, entries });
    expect(readJsonExport(`\ufeff${json}`)).toEqual(entries);
    expect(readJsonExport(JSON.stringify(entries))).toEqual(entries);
    expect(readJsonExport(exportHistory([], 'json'))).toEqual([]);
  });

  test.each(['', 'ffmpeg -i a b', '[[snippets]]', '{"name":"x"}', '["ffmpeg -i a b"]', '{ ffmpeg; }'])(
    '"%s" is not ours',
    (text) => {
      expect(readJsonExport(text)).toBeUndefined();
    },
  );

  test.each([
    [/not complete/, json.slice(0, -20)],
    [/item 4 has no valid "status"/, json.replace('"failed"', '"lost"')],
    [/no list/, '{"fftool":1}'],
    [/newer/, '{"fftool":2}'],
  ])('is refused as %s', (cause, text) => {
    expect(() => readJsonExport(text)).toThrow(Refusal);
    expect(() => readJsonExport(text)).toThrow(cause);
  });
});
