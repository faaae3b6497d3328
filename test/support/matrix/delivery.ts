import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** Takes what broadcast sends, and ends with the worker. */
const receiver = createSocket('udp4').bind(0, '127.0.0.1').unref();
await once(receiver, 'listening');

export const rules = {
  broadcast: {
    line: `broadcast clip.mp4 --url udp://127.0.0.1:${receiver.address().port} --duration 0.2 --record`,
  },
  hls: { line: 'hls clip.mp4' },
  dash: { line: 'dash clip.mp4 --ladder 90p,48p', refuses: ({ video }) => !video && 'A ladder needs a picture' },
  tracks: { line: 'tracks tracks.mkv --subtitles none' },
  chapters: { line: 'chapters clip.mp4 --from opening.txt' },
  'strip-metadata': { changes: ['tracks'] },
  compare: { line: 'compare small.mp4 plain.mp4' },
  verify: { refuses: ({ path }) => path.endsWith('truncated.mkv') && 'is cut off' },
};
