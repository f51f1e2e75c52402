import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/faults/**/*.test.ts'],
    env: { LARDER_FAULTS: 'all' },
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 1_200_000,
    teardownTimeout: 120_000,
    maxWorkers: 2,
  },
})
