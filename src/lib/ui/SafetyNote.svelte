<p class="muted small">
  No Fieldbeam driver has met real hardware: each is built from its documents and tried on a
  simulator. Software is no safety interlock. Keep the key switch, the interlocks and an emergency
  stop in use.
</p>
