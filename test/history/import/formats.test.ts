import { expect, test } from 'vitest';
import { readNotes, readNotesFile } from '#history/import/notes';

const read = (fileName, ...lines) => readNotes(lines.join('\n'), { fileName }).commands;
const LOOP = 'for f in *.wav; do\nffprobe "$f"\ndone';
const DATE = '2023-11-14T22:13:20.000Z';

test('bash history', () => {
  const lines = ['echo ffmpeg -i a b', 'ffmpeg -i "a', '#1700000000', 'ffprobe a.mov', 'Oops', LOOP];
  expect(read('.bash_history', ...lines)).toMatchObject([
    { text: 'ffprobe a.mov', createdAt: DATE, line: 4, note: '' },
    { text: LOOP, line: 6, note: '' },
  ]);
});

test('zsh history', () => {
  const lines = [`: 1700000000:2;${LOOP.replaceAll('\n', '\\\n')}`, ': 1700000009:0;ffmpeg -i a.mov \\\\', ' a.mp4'];
  expect(read('saved', ...lines)).toMatchObject([
    { text: LOOP, createdAt: DATE, line: 1 },
    { text: 'ffmpeg -i a.mov a.mp4', line: 4 },
  ]);
});

test('zsh history with metafied bytes', () => {
  const bytes = Buffer.from(': 1700000000:0;ffprobe \xd1\x83\xa3\xc3\x83\xbc.mov\n', 'latin1');
  expect(readNotesFile(bytes, { fileName: '.zsh_history' }).commands).toMatchObject([{ text: 'ffprobe уÜ.mov' }]);
});

test('fish history', () => {
  const lines = [
    '- cmd: ls',
    '  when: 1',
    '- cmd: ffmpeg -i a\\\\ b.mov \\\\\\n c.mp4',
    '  when: 1700000000',
    '  paths:',
  ];
  expect(read('saved', ...lines)).toMatchObject([
    { argv: ['ffmpeg', '-i', 'a b.mov', 'c.mp4'], createdAt: DATE, line: 3 },
  ]);
});

test('navi', () => {
  const lines = ['% ffmpeg, home video', '; hidden', '# Mute', 'ffmpeg -i <clip> -an <to>', '$ clip: ffprobe -i x.mov'];
  expect(read('video.cheat', ...lines, '% info', '# Peek', 'ffprobe <clip>')).toMatchObject([
    { note: 'Mute', tags: ['ffmpeg', 'home-video'], line: 4 },
    { note: 'Peek', tags: ['info'], line: 8 },
  ]);
});

test('pet', () => {
  const first = String.raw`command = "ffmpeg -i \"<clip>\" -crf \u003ccrf=28> a.mp4"`;
  const lines = [
    '[[snippets]]',
    'description = "Shrink"',
    first,
    'tag = [',
    '"video", \'chat\']',
    'output = "ffprobe a.mp4"',
  ];
  expect(read('snippet.toml', ...lines, '[[Snippets]]', `  Command = '''\n${LOOP}'''`)).toMatchObject([
    { text: 'ffmpeg -i "<clip>" -crf <crf=28> a.mp4', note: 'Shrink', tags: ['video', 'chat'], line: 3 },
    { text: LOOP, note: '', tags: [] },
  ]);
});
