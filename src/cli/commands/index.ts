import type { Command } from './command.ts';
import { completion } from './completion.ts';
import { config } from './config.ts';
import { doctor } from './doctor.ts';
import { copy, forget, note, open, pin, show, unpin } from './entry.ts';
import { explain } from './explain.ts';
import { helpFor } from './help.ts';
import { historyWith } from './history.ts';
import { browse, presets } from './presets.ts';
import { edit, rerun } from './rerun.ts';
import { save } from './save.ts';
import { exportCommand, importCommand } from './transfer.ts';

const all = (): readonly Command[] => COMMANDS;

/** In the order of help. */
export const COMMANDS: readonly Command[] = [
  presets,
  browse,
  helpFor(all),
  historyWith(all),
  show,
  rerun,
  edit,
  copy,
  note,
  pin,
  unpin,
  forget,
  save,
  explain,
  open,
  importCommand,
  exportCommand,
  config,
  doctor,
  completion(all),
];

export function findCommand(name: string | undefined): Command | undefined {
  return COMMANDS.find((command) => command.name === name?.toLowerCase());
}
