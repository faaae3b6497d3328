import type { ImageSequence } from '#media/clip/image-sequence';
import { extensionOf } from '#plan/paths';
import { Refusal } from '#plan/refusal';
import { countOf } from '#plan/wording';
import type { Field } from './field.ts';
import { expandAll, file } from './files.ts';

/** A folder, a glob or several images. Only the first is probed, because there may be thousands. */
export function imageSequence(): Field<ImageSequence> {
  return {
    kind: 'files',
    accepts: 'image',
    help: 'A folder of images, a glob, or several images',
    async read(answer, context, disk) {
      const paths = await expandAll(answer, 'image', disk);
      const first = await file('image').read(paths[0] ?? '', context, disk);
      const images = [];
      for (const typed of paths) {
        const { path, absolutePath } = await disk.existing(typed);
        images.push({ absolutePath, format: formatOf(path) });
      }
      return { first, images };
    },
    describe: ({ images }) => countOf(images.length, 'image'),
  };
}

function formatOf(path: string): string {
  const format = { png: 'png', jpg: 'jpg', jpeg: 'jpg', webp: 'webp', bmp: 'bmp', tif: 'tiff', tiff: 'tiff' }[
    extensionOf(path)
  ];
  if (format) return format;
  throw new Refusal(`${path} is not a PNG, JPEG, WebP, BMP or TIFF image.`, {
    advice: 'Leave it out, or change it with convert-image.',
  });
}
