import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { frameHashes, probe } from '#test/inspect';
import { provide } from '#test/samples';

describe('hls', () => {
  testExample('hls', ({ output }) => {
    expect(readFileSync(`${output}/master.m3u8`, 'utf8')).toMatch(
      /320x180.*\nmaster-0\.m3u8\s.*160x90.*\nmaster-1\.m3u8/s,
    );
    expect(probe(`${output}/master-1.m3u8`)).toMatchObject({
      size: '160x90',
      frames: 40,
      audio: [{ codec_name: 'aac' }],
    });
    expect(probe(`${output}/master-1-00001.ts`).frames).toBe(20);
  });

  test('copies what already suits, under the name given', async () => {
    await run('hls clip.mp4 -o web/talk.m3u8');
    expect(readdirSync('web').sort()).toEqual(['talk-00000.ts', 'talk.m3u8']);
    expect(frameHashes('web/talk.m3u8')).toEqual(frameHashes('clip.mp4'));
    expect(await refusal('hls clip.mp4 -o web/talk.m3u8')).toContain('already exists');
  });

  test('never enlarges, and takes a name with % in it', async () => {
    const { output, warnings } = await run(['hls', provide('mute.mp4', "50% it's.mp4"), '--ladder', '720p,60p']);
    expect(warnings.join()).toContain('no rendition is larger');
    expect(readFileSync(`${output}/master.m3u8`, 'utf8')).toMatch(/160x120.*80x60/s);
    expect(readdirSync(output)).toHaveLength(5);
  });
});

describe('dash', () => {
  const rejoin = (folder, stream) => {
    const parts = readdirSync(folder)
      .filter((name) => name.includes(`stream${stream}`))
      .sort();
    writeFileSync(
      'joined.mp4',
      Buffer.concat([parts.pop(), ...parts].map((name) => readFileSync(`${folder}/${name}`))),
    );
    return { ...probe('joined.mp4'), segments: parts.length };
  };

  testExample('dash', ({ output }) => {
    expect(readFileSync(`${output}/manifest.mpd`, 'utf8').match(/<AdaptationSet|<Representation/g)).toHaveLength(5);
    expect(rejoin(output, 1)).toMatchObject({ size: '160x90', frames: 40, segments: 2 });
  });

  test('names its segments after the manifest', async () => {
    await run('dash clip.mp4 -o web/talk.mpd');
    expect(readdirSync('web').filter((name) => !name.startsWith('talk'))).toEqual([]);
    expect(rejoin('web', 0)).toMatchObject({ size: '320x180', frames: 40 });
  });
});
