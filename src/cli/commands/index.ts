import type { Command } from './command.ts';
import { completion } from './completion.ts';
import { config } from './config.ts';
import { doctor } from './doctor.ts';
import { copy, forget, note, open, pin, show, unpin } from './entry.ts';
import { explain } from './explain.ts';
import { exportCommand } from './export.ts';
import { help } from './help.ts';
import { history } from './history.ts';
import { importCommand } from './import.ts';
import { browse, presets } from './presets.ts';
import { edit, rerun } from './rerun.ts';
import { save } from './save.ts';

/** In the order of help. */
export const COMMANDS: readonly Command[] = [
  presets,
  browse,
  help,
  history,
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
  completion,
];

export function findCommand(name: string | undefined): Command | undefined {
  return COMMANDS.find((command) => command.name === name?.toLowerCase());
}
