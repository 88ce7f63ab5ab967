import { collection } from '$lib/storage/collection';
import { mergeSites, SITES_ID, type Sites, type StoredSites } from './sites';

export async function rememberSites(sites: Sites): Promise<void> {
  await collection<StoredSites>('settings').update(SITES_ID, (stored) => ({
    id: SITES_ID,
    sites: mergeSites(stored?.sites, sites),
  }));
}
