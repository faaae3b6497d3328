import { startInPty } from './pty.mjs';
import { median, newFolder, PROGRAM, showTime } from './support.mjs';

const STARTS = 15;

export const startBenchmarks = { start };

async function start() {
  const { bare, prompt, usable } = await timeStarts({ FFTOOL_HOME: newFolder() });
  const against = (what, time) => ({
    what,
    ours: showTime(time),
    theirs: `\`node -e 0\` ${showTime(bare)}`,
    result: `${(time / bare).toFixed(2)}×`,
  });
  return [
    { ...against('First prompt on screen', prompt), bar: 'at most 2.5×', met: prompt / bare <= 2.5 },
    against('Suggestions for a word typed at once', usable),
  ];
}

/** Times `node -e 0` and fftool in turn, both in a pty. `keys` are typed as soon as the prompt shows. */
export async function timeStarts(env, keys = 'trim', answer = 'Keep one part') {
  const times = { bare: [], prompt: [], usable: [] };
  for (let run = 0; run < STARTS; run++) {
    times.bare.push(await startInPty(['-e', '0']).ended);
    const shell = startInPty([PROGRAM], env);
    times.prompt.push(await shell.waitFor('›'));
    shell.typeAhead(keys);
    times.usable.push(await shell.waitFor(answer));
    await shell.stop();
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
