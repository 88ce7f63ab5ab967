<script lang="ts" module>
  import { startSurveyWorker } from '$lib/app/workers/start';
  import { Cavway } from '$lib/survey/views/cavway.svelte';
  import { SurveyDesk } from '$lib/survey/views/desk.svelte';
  import SurveyPage from '$lib/survey/views/SurveyPage.svelte';

  const cavway = new Cavway(new SurveyDesk(startSurveyWorker));
</script>

<SurveyPage {cavway} />
