import { withNotice } from '#media/clip/clip';
import { file } from '#preset/fields/files';
import { definePreset, type Preset } from '#preset/preset';

export const mute: Preset = definePreset({
  name: 'mute',
  category: 'video',
  summary: 'Remove the sound, without re-encoding',
  words: `no sound, silent, remove audio, strip audio, get rid of the sound, video only, without audio`,
  example: 'mute clip.mp4',
  fields: { input: file('video') },
  edit: (clip) => withNotice({ ...clip, sounds: [] }, clip.sounds.length === 0 && 'There is no sound to remove.'),
});
