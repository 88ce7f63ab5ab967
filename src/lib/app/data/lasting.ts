import { remedyFor } from '$lib/links/lacking';
import { isSingleFile } from '$lib/ui/address';

/** What makes a browser promise to keep the data. */
export const LASTING_ADVICE = isSingleFile
  ? 'A browser may promise that only to an installed app, and a file cannot be installed.'
  : remedyFor('lasting storage', 'Install Fieldbeam as an app or bookmark it, then ask again.');
