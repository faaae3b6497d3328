import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Tests change the current folder, which threads share.
    pool: 'forks',
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
