import fc from 'fast-check';

// Seeded, so that a property holds or fails the same way on every run.
fc.configureGlobal({ seed: 1064, numRuns: 100 });
