<script lang="ts">
  import { SEVERITIES } from '$lib/inspection/finding';
  import type { Report } from '$lib/inspection/format';
  import { verdictOf } from '$lib/inspection/report';
  import Badge from '$lib/ui/Badge.svelte';

  interface Props {
    report: Report;
    /** Counts only the worst findings. */
    isShort?: boolean;
  }
  const { report, isShort = false }: Props = $props();
  const worst = $derived(
    SEVERITIES.find((severity) => report.findings.some((finding) => finding.severity === severity)),
  );
</script>

<Badge tone={worst ?? 'ok'}>{isShort ? verdictOf(report).split(', ')[0] : verdictOf(report)}</Badge>
