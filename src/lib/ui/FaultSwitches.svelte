<script lang="ts">
  interface Props {
    faults: readonly { id: string; label: string; isOn: boolean }[];
    onchange: (id: string, isOn: boolean) => void;
  }
  const { faults, onchange }: Props = $props();
</script>

<div class="row wide small" role="group" aria-label="Simulated faults">
  <span class="muted">Simulate a fault</span>
  {#each faults as { id, label, isOn } (id)}
    <label>
      <input
        type="checkbox"
        checked={isOn}
        onchange={(event) => onchange(id, event.currentTarget.checked)}
      />
      {label}
    </label>
  {/each}
</div>
