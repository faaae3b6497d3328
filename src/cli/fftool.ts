#!/usr/bin/env node
import module from 'node:module';
import { BANNER, PROMPT } from './banner.ts';

// The rest of fftool takes longer to load than Node takes to start, so the prompt is drawn first.
// In raw mode, keys typed meanwhile wait unechoed in the terminal for the real prompt.
const words = process.argv.slice(2);
const greets = words.length === 0 && process.env.TERM !== 'dumb' && process.stderr.isTTY && process.stdin.isTTY;
if (greets) {
  process.stdin.setRawMode(true);
  process.stderr.write(`${BANNER}\n${PROMPT}`);
}

// From Node 22.
if ('enableCompileCache' in module && typeof module.enableCompileCache === 'function') module.enableCompileCache();
import('./main.ts').then(({ main }) => main(words, greets));
