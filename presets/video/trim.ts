import { openClip } from '#media/clip/open';
import { keepRange, seek } from '#media/clip/timeline';
import { encodeClip, usualExtension } from '#media/encode/encode';
import { file } from '#preset/fields/files';
import { rangeFields, rangeOf } from '#preset/fields/range';
import { choice } from '#preset/fields/words';
import { definePreset, type Preset } from '#preset/preset';

export const trim: Preset = definePreset({
  name: 'trim',
  category: 'video',
  summary: 'Keep one part, with or without re-encoding',
  words: ['cut', 'clip', 'shorten', 'excerpt', 'keep a section', 'remove the beginning', 'chop off the end'],
  example: 'trim clip.mp4 --start 1 --end 3',
  fields: {
    input: file('timed'),
    ...rangeFields('end'),
    mode: choice({
      help: 'How to cut',
      default: 'copy',
      choices: { copy: 'Instant and lossless; starts on a keyframe', exact: 'To the frame; re-encodes' },
    }),
  },
  edit(clip, values) {
    const { start, end } = rangeOf(clip, values);
    return keepRange(clip, start, end);
  },
  build(values, context) {
    if (values.mode === 'exact') return undefined;
    const clip = openClip(values.input, context.ffmpeg);
    const { start, end } = rangeOf(clip, values);
    return encodeClip(seek(clip, start, end, false), context.output(usualExtension(clip)));
  },
});
