import { planHls } from '#media/stream/hls';
import { playlistTarget } from '#media/stream/playlist';
import { file } from '#preset/fields/files';
import { RENDITION_FIELDS } from '#preset/fields/renditions';
import { definePreset, type Preset } from '#preset/preset';

export const hls: Preset = definePreset({
  name: 'hls',
  category: 'stream',
  summary: 'Cut into HLS segments with a playlist',
  words: `m3u8, http live streaming, adaptive bitrate, abr ladder, master playlist, ts segments, host video on my
    website, video on demand, several qualities, cdn`,
  example: 'hls clip.mp4 --ladder 180p,90p --segment 2',
  needs: { muxers: ['hls'] },
  fields: { input: file('timed'), ...RENDITION_FIELDS },
  finish: (clip, values, { output }) =>
    planHls(clip, playlistTarget(output(), values.ladder ? 'master.m3u8' : 'index.m3u8'), values),
});
