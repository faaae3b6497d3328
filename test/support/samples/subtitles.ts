import { writeFileSync } from 'node:fs';
import { ff } from '../tools.ts';

const ASS = `[Script Info]
ScriptType: v4.00+

[V4+ Styles]
Format: Name, Fontname, Fontsize, PrimaryColour, Alignment
Style: Default,Arial,30,&H00FFFFFF,8

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 0,0:00:01.00,0:00:01.50,Default,,0,0,0,,Well, {\\i1}hello{\\i0}
`;

export const samples = {
  /** One cue, from 1 s to 1.5 s. */
  'late.srt': (path) => writeFileSync(path, '1\n00:00:01,000 --> 00:00:01,500\nHello there\n'),
  'styled.ass': (path) => writeFileSync(path, ASS),
  /** blank.mp4 with the tracks of subs.srt in French and late.srt in English. */
  'subtitled.mkv': (path, sample) =>
    ff(
      `-i ${sample('blank.mp4')} -i ${sample('subs.srt')} -i ${sample('late.srt')} -map 0 -map 1 -map 2 -c copy -metadata:s:s:0 language=fra -metadata:s:s:1 language=eng ${path}`,
    ),
  /** blank.mp4 with Blu-ray subtitles on a 640×360 canvas: a white bar from 1 s to 1.5 s. */
  'disc.mkv'(path, sample) {
    writeFileSync(`${path}.sup`, Buffer.from([...displaySet(1, true), ...displaySet(1.5, false)]));
    // Without B-frames, because ffmpeg 7 shows picture subtitles late by as many frames as those reorder.
    ff(`-copyts -i ${sample('blank.mp4')} -i ${path}.sup -map 0 -map 1 -bf 0 -c:s copy ${path}`);
  },
};

/** ffmpeg cannot make picture subtitles from text, so these are written segment by segment. */
function displaySet(seconds, shows) {
  const two = (value) => [(value >> 8) & 255, value & 255];
  const ticks = seconds * 90_000;
  const segment = (type, body) => [
    0x50,
    0x47,
    ...two(ticks >> 16),
    ...two(ticks),
    0,
    0,
    0,
    0,
    type,
    ...two(body.length),
    ...body,
  ];
  const [place, size] = [
    [...two(220), ...two(300)],
    [...two(200), ...two(20)],
  ];
  const rows = Array.from({ length: 20 }, () => [0, 0xc0, 200, 1, 0, 0]).flat();
  const objects = shows ? [1, 0, 0, 0, 0, ...place] : [0];
  return [
    ...segment(0x16, [...two(640), ...two(360), 0x10, 0, shows ? 0 : 1, shows ? 0x80 : 0, 0, 0, ...objects]),
    ...segment(0x17, [1, 0, ...place, ...size]),
    ...(shows ? segment(0x14, [0, 0, 1, 235, 128, 128, 255]) : []),
    ...(shows ? segment(0x15, [0, 0, 0, 0xc0, 0, ...two(rows.length + 4), ...size, ...rows]) : []),
    ...segment(0x80, []),
  ];
}
