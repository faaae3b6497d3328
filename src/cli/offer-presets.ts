import { summarize } from '#media/describe';
import { contentsOf, findLack } from '#preset/fields/files';
import { DiskFiles } from '#runner/disk-files';
import { pickPreset } from '#shell/pick-preset';
import { BACK } from '#shell/prompts/prompts';
import { style } from '#shell/text/style';
import { renderFacts } from '#shell/views/outcome';
import type { App } from './app.ts';
import { listPresets } from './commands/presets.ts';
import { EXIT, type ExitCode } from './exit-codes.ts';
import type { Flags } from './grammar/flags.ts';
import { perform } from './jobs/perform.ts';

/** What a bare file gets: its summary, and the presets that suit it. */
export async function offerPresets(app: App, typed: string, flags: Flags): Promise<ExitCode> {
  const [ffmpeg, catalog] = await Promise.all([app.ffmpeg(), app.catalog()]);
  const media = await new DiskFiles(ffmpeg).probe(typed);
  const contents = contentsOf(media);
  const isSubtitles = !contents.hasPicture && !contents.hasSound;
  const ownCategory = media.still ? 'image' : !contents.hasPicture && 'audio';
  const presets = catalog.presets
    .filter(
      ({ fields: { input }, category }) =>
        input?.accepts &&
        !findLack(input.accepts, contents) &&
        (category === 'subtitles' ? !ownCategory || isSubtitles : !isSubtitles),
    )
    .toSorted((left, right) => Number(right.category === ownCategory) - Number(left.category === ownCategory));
  app.screen.result(
    renderFacts('', [style('bold', media.path), ...summarize(media).split(' · ')], app.screen.resultWidth),
  );
  if (!app.hasTerminal || flags.json) {
    await listPresets(app, presets, { json: flags.json, grouped: true });
    return EXIT.done;
  }
  const preset = await pickPreset(await app.prompts(), {
    label: 'Do what with it',
    presets,
    catalog,
    ffmpeg: ffmpeg.build,
  });
  if (preset === BACK) return EXIT.done;
  app.screen.say(style('bold', preset.name));
  return perform(
    app,
    { links: [{ preset, answers: { input: media.path } }], output: flags.output },
    flags,
    'unanswered',
  );
}
