export const AXES = ['X', 'Y', 'Z', 'U', 'W'] as const;
