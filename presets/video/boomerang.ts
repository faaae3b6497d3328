import { joinClips } from '#media/clip/join';
import { repeatClip } from '#media/clip/repeat';
import { reverseClip } from '#media/clip/reverse';
import { file } from '#preset/fields/files';
import { number } from '#preset/fields/quantities';
import { definePreset, type Preset } from '#preset/preset';

export const boomerang: Preset = definePreset({
  name: 'boomerang',
  category: 'video',
  summary: 'Play forwards, then backwards',
  words: `ping pong, back and forth, bounce, forward then reverse, forwards and backwards, play then rewind,
    there and back, to and fro, yo-yo, swing, rock, palindrome, seamless loop, mirror loop, reverse loop,
    instagram effect`,
  example: 'boomerang clip.mp4',
  fields: {
    input: file('video'),
    times: number({ help: 'How many times it goes there and back', default: '1', min: 1, max: 50, integer: true }),
  },
  edit(clip, { times }) {
    const once = joinClips(clip, [clip, reverseClip(clip)]);
    return repeatClip(once, once.duration * times);
  },
});
