import { encodeWithCover, saveCover } from '#media/encode/cover';
import { encodeClip, usualExtension } from '#media/encode/encode';
import { Refusal } from '#plan/refusal';
import { file } from '#preset/fields/files';
import { choice } from '#preset/fields/words';
import { definePreset, type Preset } from '#preset/preset';

export const coverArt: Preset = definePreset({
  name: 'cover-art',
  category: 'audio',
  summary: 'Set, save or remove the cover picture',
  words: `album art, artwork, album cover, add a picture to an mp3, embed an image, podcast artwork, audiobook cover,
    embed a thumbnail, extract the cover, remove the artwork, attached picture`,
  example: 'cover-art music.mp3 --image photo.png',
  fields: {
    input: file('timed'),
    action: choice({
      help: 'What to do with the cover',
      choices: { set: 'Add one, or replace it', save: 'Write it out as an image', remove: 'Take it out' },
      aliases: { add: 'set', extract: 'save' },
      default: 'set',
      ask: ({ clip, answers }) => answers.image === undefined && Boolean(clip?.covers.length),
    }),
    image: file('image', { help: 'A JPEG or PNG', optional: true, ask: ({ values }) => values.action === 'set' }),
  },
  finish(clip, { action, image }, { output }) {
    if (action === 'set') {
      if (image) return encodeWithCover(clip, image, output);
      throw new Refusal('cover-art needs --image.', {
        advice: 'Name a JPEG or PNG, or choose --action save or remove.',
        field: 'image',
      });
    }
    const [cover] = clip.covers;
    if (!cover) throw new Refusal('The input has no cover art.', { advice: 'Add one with --image.', field: 'action' });
    if (action === 'save') return saveCover(clip, cover, output);
    return encodeClip({ ...clip, covers: [] }, output(usualExtension(clip)));
  },
});
