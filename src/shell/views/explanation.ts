import type { ExplainedLine } from '#plan/explain/explain';
import { table, truncate } from '../text/layout.ts';
import { style } from '../text/style.ts';

export function renderExplanation(lines: readonly ExplainedLine[], width: number): string {
  const rows = lines.flatMap(({ part, meaning, depth, warning }) => [
    [truncate(`${'  '.repeat(depth)}${style(depth === 0 ? 'cyan' : 'magenta', part)}`, width - 3), meaning] as const,
    ...(warning ? [['', `${style('yellow', '!')} ${warning}`] as const] : []),
  ]);
  return table(rows, width);
}
