export const STORES = [
  'shots',
  'surveys',
  'backups',
  'recordings',
  'recordingChunks',
  'cues',
  'settings',
  'zones',
  'trash',
] as const;

export type StoreName = (typeof STORES)[number];
