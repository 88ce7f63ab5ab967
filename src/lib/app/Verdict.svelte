<script lang="ts">
  import { SEVERITIES } from '$lib/inspection/finding';
  import type { Report } from '$lib/inspection/format';
  import { verdictOf } from '$lib/inspection/report';
  import Badge from '$lib/ui/Badge.svelte';

  const { report }: { report: Report } = $props();
  const worst = $derived(
    SEVERITIES.find((severity) => report.findings.some((finding) => finding.severity === severity)),
  );
</script>

<Badge tone={worst ?? 'ok'}>{verdictOf(report)}</Badge>
