<script lang="ts">
  import { resolve } from '$app/paths';
  import type { Pathname } from '$app/types';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { recentWork } from './recent-work';

  // The shell says so when storage fails.
  const recent = answerTo(() => recentWork().catch(() => undefined));
  const when = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
</script>

<section class="stack" aria-labelledby="recent-work">
  <h2 id="recent-work">Your recent work</h2>
  {#each recent.value ?? [] as { name, kind, path, updatedAt } (path)}
    <a href={resolve(path as Pathname)}>
      <span class="grow">{kind}: {name}</span>
      <span class="muted small">{when.format(updatedAt)}</span>
    </a>
  {/each}
  {#if recent.value?.length === 0}
    <p class="muted">
      Surveys, shows, backups and tests appear here. They are stored in this browser as you work.
    </p>
  {/if}
</section>

<style>
  section {
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  a {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    text-decoration: none;
  }
  a:hover .grow {
    text-decoration: underline;
  }
  .grow {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
