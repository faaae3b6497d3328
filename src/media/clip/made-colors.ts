import type { Clip } from './clip.ts';
import { pictureOf } from './picture.ts';

const HD_HEIGHT = 720;

/** ffmpeg draws and converts RGB in BT.601 and leaves it untagged, while players read untagged HD as BT.709. */
export function tagAsBt601(clip: Clip): Clip {
  const picture = pictureOf(clip);
  if (picture.height < HD_HEIGHT) return clip;
  return { ...clip, picture: { ...picture, options: { ...picture.options, colorspace: 'smpte170m' } } };
}
