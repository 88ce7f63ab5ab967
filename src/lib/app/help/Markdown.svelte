<!-- Markdown as elements. It is never turned into HTML text. -->
<script lang="ts">
  import type { MarkedToken, Token } from 'marked';
  import { afterNavigate } from '$app/navigation';
  import { resolve } from '$app/paths';
  import { fragment } from '$lib/ui/address';
  import { anchorOf, linkedPage, pictureAt } from './manual-index';

  const { tokens, pageId }: { tokens: Token[]; pageId: string } = $props();

  const WRAPPERS: Partial<Record<string, string>> = {
    paragraph: 'p',
    strong: 'strong',
    em: 'em',
    blockquote: 'blockquote',
  };

  const showSection = (): void => document.getElementById(fragment())?.scrollIntoView();
  afterNavigate(showSection);
</script>

<svelte:window onhashchange={showSection} />

{#snippet all(list: Token[] = [])}
  {#each list as MarkedToken[] as token, i (i)}
    {#if token.type === 'heading'}
      <svelte:element this={`h${token.depth}`} id={anchorOf(token.text)}>
        {@render all(token.tokens)}
      </svelte:element>
    {:else if token.type === 'list'}
      <svelte:element this={token.ordered ? 'ol' : 'ul'}>
        {#each token.items as item, j (j)}<li>{@render all(item.tokens)}</li>{/each}
      </svelte:element>
    {:else if token.type === 'table'}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="scrolls" tabindex="0">
        <table>
          <thead>
            <tr>
              {#each token.header as cell, j (j)}<svelte:element this={cell.text ? 'th' : 'td'}>
                  {@render all(cell.tokens)}
                </svelte:element>{/each}
            </tr>
          </thead>
          <tbody>
            {#each token.rows as row, j (j)}<tr>
                {#each row as cell, k (k)}<td>{@render all(cell.tokens)}</td>{/each}
              </tr>{/each}
          </tbody>
        </table>
      </div>
    {:else if token.type === 'code'}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <pre class="scrolls" tabindex="0">{token.text}</pre>
    {:else if token.type === 'codespan'}<code>{token.text}</code>
    {:else if token.type === 'link'}
      {@const linked = linkedPage(pageId, token.href)}
      {#if linked}<a href={resolve(`/help/${linked.id}/${token.href.replace(/^[^#]*/, '')}`)}>
          {@render all(token.tokens)}
        </a>{:else}{@render all(token.tokens)}{/if}
    {:else if WRAPPERS[token.type] && 'tokens' in token}
      <svelte:element this={WRAPPERS[token.type]}>{@render all(token.tokens)}</svelte:element>
    {:else if token.type === 'text' && token.tokens}{@render all(token.tokens)}
    {:else if token.type === 'image'}
      <span class="frame">
        {#await pictureAt(token.href) then src}<img {src} alt={token.text} />{/await}
      </span>
    {:else if 'text' in token}{token.text}{/if}
  {/each}
{/snippet}

<article class="stack">{@render all(tokens)}</article>

<style>
  article {
    max-width: 54rem;
    line-height: 1.6;
  }
  article :global(h2) {
    margin-top: var(--space-3);
    font-size: var(--text-large);
  }
  article :global(li + li) {
    margin-top: var(--space-1);
  }
  /* It keeps the picture's room, so that the text does not move when that comes. */
  .frame {
    display: block;
    aspect-ratio: 1366 / 768;
  }
  img {
    display: block;
    width: 100%;
    height: 100%;
    object-fit: contain;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .scrolls {
    overflow-x: auto;
  }
  pre {
    margin: 0;
    padding: var(--space-3);
    border-radius: var(--radius);
    background: var(--sunken);
  }
  td {
    vertical-align: top;
  }
</style>
