import { type Filter, filter } from '#plan/filter';
import { through } from '#plan/graph';
import { Refusal } from '#plan/refusal';
import { type Clip, type Sound, withNotice } from './clip.ts';

const SLOWEST_TEMPO = 0.5;
/** Above this, atempo skips samples instead of blending them, and old builds refuse. */
const FASTEST_TEMPO = 2;

/** The track that a player would pick. */
export function mainSound({ sounds }: Clip): Sound {
  const sound = sounds.find(({ stream }) => stream?.isDefault) ?? sounds[0];
  if (sound) return sound;
  throw new Refusal('There is no sound to work on at this point.', {
    advice: 'Put this edit earlier, or leave it out.',
  });
}

/** Adds filters to every sound track, if there is any. */
export function filterSounds(
  clip: Clip,
  filters: readonly Filter[] | ((sound: Sound) => readonly Filter[]),
  changes: Partial<Sound> = {},
): Clip {
  const sounds = clip.sounds.map((sound) => ({
    ...sound,
    flow: through(sound.flow, ...(typeof filters === 'function' ? filters(sound) : filters)),
    ...changes,
  }));
  return { ...clip, sounds };
}

export function keepOneSound(clip: Clip, kept: Sound = mainSound(clip)): Clip {
  const dropped = clip.sounds.flatMap((sound, index) => (sound === kept ? [] : [nameTrack('sound', index, sound)]));
  return withNotice({ ...clip, sounds: [kept] }, dropped.length > 0 && `Leaves out ${dropped.join(', ')}.`);
}

/** Leaves only what a sound file can hold. Dropping the picture is the point, so it goes without a notice. */
export function soundOnly(clip: Clip): Clip {
  mainSound(clip);
  return { ...clip, picture: undefined, subtitles: [], attachments: [] };
}

/** "sound track 2 (fra)", counting from 1 as people do. */
export function nameTrack(
  kind: string,
  index: number,
  { stream }: { stream: { language: string | undefined } | undefined },
): string {
  return `${kind} track ${index + 1}${stream?.language ? ` (${stream.language})` : ''}`;
}

/** Changes the tempo by any factor, keeping the pitch. */
export function tempoFilters(factor: number): Filter[] {
  const step = Math.min(FASTEST_TEMPO, Math.max(SLOWEST_TEMPO, factor));
  return Math.abs(factor - 1) < 1e-9 ? [] : [filter('atempo', step), ...tempoFilters(factor / step)];
}
