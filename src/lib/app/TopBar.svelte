<script lang="ts">
  import { resolve } from '$app/paths';
  import { page } from '$app/state';
  import MoreMenu from './MoreMenu.svelte';
  import { JOBS } from './navigation/jobs';

  // The site has it as a file, and the single file has it inside.
  const icon = document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href;
</script>

<header>
  <a class="name" href={resolve('/')} aria-label="Fieldbeam home">
    <img src={icon} alt="" width="24" height="24" /><span>Fieldbeam</span>
  </a>
  <nav aria-label="Jobs">
    {#each JOBS as job (job.path)}
      <a
        href={resolve(job.path)}
        aria-current={`${page.route.id}/`.startsWith(job.path) ? 'page' : undefined}
      >
        <job.icon size={16} />{job.name}
      </a>
    {/each}
  </nav>
  <MoreMenu />
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 0 var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  nav {
    display: flex;
    flex: 1;
    margin-left: var(--space-4);
  }
  a {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    min-height: 3rem;
    color: var(--muted);
    font-weight: 520;
    text-decoration: none;
  }
  nav a {
    padding: 0 var(--space-3);
    outline-offset: -3px;
  }
  nav a:hover,
  .name {
    color: var(--text);
  }
  .name {
    gap: var(--space-2);
    font-size: var(--text-large);
    font-weight: 650;
    letter-spacing: -0.015em;
  }
  nav a[aria-current] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--accent);
  }
  @media (max-width: 46rem) {
    header {
      gap: 0;
      padding: 0 var(--space-1) 0 var(--space-3);
    }
    .name span,
    nav :global(svg) {
      display: none;
    }
    nav {
      margin-left: var(--space-2);
    }
    nav a {
      padding: 0 0.4rem;
    }
  }
</style>
