import type { RowAction, TextAction } from '../model/edits';
import type { RowDetail } from '../worker/table-rows';

export interface Question {
  action: TextAction | 'rename';
  title: string;
  label: string;
  value: string;
  hint?: string;
}

export interface BookAction {
  key: string;
  label: string;
  title: string;
  /** What it does at once, or what it asks first. */
  does: RowAction | ((row: RowDetail) => Question);
}

const KEEP_AUTOMATIC = 'Leave it empty to go back to automatic names.';

export const BOOK_ACTIONS: readonly BookAction[] = [
  { key: 'g', label: 'Group', title: 'Make one leg of the picked rows', does: 'group' },
  { key: 'u', label: 'Ungroup', title: 'Make a splay of each shot', does: 'ungroup' },
  { key: 'r', label: 'Reverse', title: 'The leg was shot the other way', does: 'reverse' },
  {
    key: 'b',
    label: 'Backsight',
    title: 'It measures the leg before, backwards',
    does: 'backsight',
  },
  {
    key: 'n',
    label: 'Rename',
    title: 'Rename the station that the row reaches',
    does: ({ start, end }) => ({
      action: 'rename',
      title: `Rename station ${end || start}`,
      label: 'New name',
      value: end || start,
    }),
  },
  {
    key: 's',
    label: 'Branch',
    title: 'Start this row at another station',
    does: ({ start }) => ({
      action: 'branch',
      title: 'Start a branch',
      label: 'From station',
      value: start,
      hint: KEEP_AUTOMATIC,
    }),
  },
  {
    key: 't',
    label: 'Tie in',
    title: 'End this leg at an existing station',
    does: ({ end }) => ({
      action: 'tie',
      title: 'Tie in',
      label: 'To station',
      value: end,
      hint: KEEP_AUTOMATIC,
    }),
  },
  {
    key: 'c',
    label: 'Comment',
    title: 'Write a comment',
    does: ({ title, comment }) => ({ action: 'comment', title, label: 'Comment', value: comment }),
  },
  {
    key: 'x',
    label: 'Exclude',
    title: 'Leave out of the survey, or take back in',
    does: 'exclude',
  },
  { key: 'i', label: 'Flip sign', title: 'Swap the sign of the inclination', does: 'flip' },
  { key: 'e', label: 'Turn', title: 'The extended elevation changes direction here', does: 'turn' },
  { key: 'p', label: 'Split trip', title: 'Begin a new trip at this row', does: 'split' },
];
