import { expect, test } from 'vitest';
import { exportHistory } from '#history/export/index';
import { readNotes } from '#history/import/notes';

const JOBS = [
  { text: "ffmpeg -i 'Bob’s – “talk”.mov' a.mp4", note: 'Shrink a <b> clip #chat', tags: ['chat'] },
  { text: 'ffmpeg -i <clip> -an {{to}}', note: 'Mute' },
  { text: 'for f in *.wav; do\n  ffmpeg -i "$f" <folder>/"$f"\ndone', note: 'Each one', needsShell: true },
  {
    text: "(\nset -e\ncat >list <<'END'\nfile 'a.ts'\nEND\nffmpeg -f concat -i list b.ts\n)",
    note: 'Join',
    needsShell: true,
  },
  { text: 'ffmpeg -i a.mov -vf hflip b.mp4', note: 'Mirror', status: 'failed' },
];

test.each(['md', 'sh'])('reads back our own %s export', (format) => {
  const defaults = { createdAt: '2025-01-01T00:00:00Z', status: 'done', cwd: '/my clips', preset: null, values: {} };
  const entries = JOBS.map((job, index) => ({ ...defaults, id: index + 1, commands: [], tags: [], ...job }));
  const { commands, unreadable } = readNotes(exportHistory(entries, format), { fileName: `export.${format}` });
  expect(commands).toMatchObject(JOBS.map(({ status, ...job }) => job));
  expect(unreadable).toEqual([]);
});
