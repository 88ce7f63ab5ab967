<script lang="ts">
  import {
    countFindings,
    describePlace,
    SEVERITIES,
    type Finding,
    type Place,
  } from '$lib/inspection/finding';
  import { grouped } from '$lib/text/numbers';
  import { TONE_ICONS } from './tone';

  interface Props {
    findings: readonly Finding[];
    onreveal: (place: Place) => void;
    /** For a list that has findings from other files too. */
    canReveal?: (finding: Finding) => boolean;
  }
  const { findings, onreveal, canReveal = () => true }: Props = $props();

  const STEP = 20;
  let listed = $state<Record<string, number>>({});

  const groups = $derived.by(() => {
    const byRule: Record<string, Finding[]> = {};
    for (const finding of findings) (byRule[finding.rule] ??= []).push(finding);
    const rank = ([first]: Finding[]): number => SEVERITIES.indexOf(first.severity);
    return Object.values(byRule).sort((a, b) => rank(a) - rank(b));
  });
</script>

<ul>
  {#each groups as group (group[0].rule)}
    {@const { rule, severity } = group[0]}
    {@const Icon = TONE_ICONS[severity]}
    {@const shown = group.slice(0, listed[rule] ?? 1)}
    {@const hidden = countFindings(group) - shown.length}
    <li>
      <span style:color="var(--{severity})">
        <Icon size={17} aria-label={severity} role="img" />
      </span>
      <div class="grow">
        {#each shown as finding, i (i)}
          <p>
            {#if canReveal(finding)}<button class="link" onclick={() => onreveal(finding)}>
                {describePlace(finding)}
              </button>{:else}{describePlace(finding)}{/if}
            {#if finding.scope}<span class="muted">{finding.scope}:</span>{/if}
            {finding.message}
          </p>
        {/each}
        <p class="row wide muted small">
          <span class="mono">{rule}</span>
          {#if shown.length < group.length}
            <button class="link" onclick={() => (listed[rule] = shown.length + STEP)}>
              {grouped(hidden)} more like it
            </button>
          {:else if hidden > 0}
            <span>{grouped(hidden)} more are counted and not listed</span>
          {/if}
        </p>
      </div>
    </li>
  {/each}
</ul>

<style>
  ul {
    padding: 0;
  }
  li {
    display: flex;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
  }
  li + li {
    border-top: 1px solid var(--line);
  }
  li > span {
    padding-top: 0.2rem;
  }
</style>
