import type { Screen } from '#shell/screen';
import { table } from '#shell/text/layout';
import { style } from '#shell/text/style';
import type { Option } from '../grammar/options.ts';

export function optionRow({ name, short, value, help }: Option): readonly [string, string] {
  return [`${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`, help];
}

export function section(screen: Screen, title: string, rows: ReadonlyArray<readonly [string, string]>): void {
  screen.result(
    `${style('bold', title)}\n${table(
      rows.map(([name, text]) => [style('cyan', name), text]),
      screen.resultWidth,
    )}`,
  );
}
