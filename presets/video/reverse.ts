import { reverseClip } from '#media/clip/reverse';
import { file } from '#preset/fields/files';
import { definePreset, type Preset } from '#preset/preset';

export const reverse: Preset = definePreset({
  name: 'reverse',
  category: 'video',
  summary: 'Play backwards',
  words: `backwards, rewind, play in reverse, end to start, back to front, invert time, reversed audio, backmasking,
    undo effect, last frame first`,
  example: 'reverse clip.mp4',
  fields: { input: file('timed') },
  edit: reverseClip,
});
