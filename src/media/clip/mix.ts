import { filter } from '#plan/filter';
import { combine, through } from '#plan/graph';
import type { Clip, Sound } from './clip.ts';
import { conformSound, delayFilter, limiter } from './sound.ts';

/** Speech above about -36 dB pushes the other sound down at once, and lets it back over a short pause. */
const DUCKING = { threshold: 0.015, ratio: 8, attack: 20, release: 400 };

/** Lays one sound over another, which keeps its level and length. `duck` lowers the added one while the main one sounds. */
export function mixSounds(
  clip: Clip,
  main: Sound,
  added: Sound,
  { duck, start }: { duck: boolean; start: number },
): Sound {
  const base = conformSound(main, { channels: Math.max(main.channels, Math.min(added.channels, 2)) });
  const alike = conformSound(added, base);
  // Old builds always halve both inputs, until one of them ends.
  const halves = clip.ffmpeg.release < 5;
  const placed = through(
    alike.flow,
    ...(start > 0 ? [delayFilter(alike, start)] : []),
    ...(halves || duck ? [filter('apad')] : []),
  );
  const layer = duck ? combine([placed, base.flow], filter('sidechaincompress', DUCKING), 'audio') : placed;
  const mixed = combine(
    [base.flow, layer],
    filter('amix', { duration: 'first', normalize: halves ? undefined : 0 }),
    'audio',
  );
  return { ...base, flow: through(mixed, ...(halves ? [filter('volume', 2)] : []), limiter(clip, '-1dB')) };
}
