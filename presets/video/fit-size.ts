import { fitInBytes } from '#media/fit/fit';
import { formatBytes } from '#media/size';
import type { Report } from '#plan/plan';
import { file } from '#preset/fields/files';
import { bytes } from '#preset/fields/quantities';
import { definePreset, type Preset } from '#preset/preset';

export const fitSize: Preset = definePreset({
  name: 'fit-size',
  category: 'video',
  summary: 'Shrink a video to fit a file size limit',
  words: `target size, under 10 mb, 25mb, 8mb, megabytes, upload limit, too big to send, file too large, email
    attachment, discord, whatsapp, for a chat, maximum file size, two pass`,
  example: 'fit-size clip.mp4 --size 100kB',
  fields: {
    input: file('video'),
    size: bytes({ help: 'The most it may take, like 10MB or 8MiB', default: '10MB', remember: true }),
  },
  finish: (clip, { size }, { output }) => ({
    ...fitInBytes(clip, size, output),
    report: ({ outputBytes }) => compareWithLimit(outputBytes, size),
  }),
});

function compareWithLimit(used: number, limit: number): Report {
  return {
    lines: [`${formatBytes(used)}, ${Math.floor((used / limit) * 100)}% of the ${formatBytes(limit)} allowed`],
    data: { bytes: used, limit },
  };
}
