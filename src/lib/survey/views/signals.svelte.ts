// Nobody looks at the screen while aiming, so each kind of shot has a sound and a vibration.
import { preference, setPreference } from '$lib/ui/preferences';

interface Pattern {
  label: string;
  wave: OscillatorType;
  /** One for each pulse. */
  pitchesHz: number[];
  /** Pulses and the pauses between them, for the ear and the hand alike. */
  timesMs: number[];
}

/** They differ in rhythm as well as in pitch, and lie where a phone's speaker is loud. */
export const SIGNALS = {
  splay: { label: 'Splay', wave: 'sine', pitchesHz: [1320], timesMs: [70] },
  leg: {
    label: 'Leg',
    wave: 'triangle',
    pitchesHz: [1047, 1319, 1760],
    timesMs: [110, 60, 110, 60, 220],
  },
  bad: { label: 'Bad shot', wave: 'sawtooth', pitchesHz: [330, 311], timesMs: [450, 120, 450] },
  lost: { label: 'Link lost', wave: 'triangle', pitchesHz: [880, 587], timesMs: [300, 60, 90] },
} satisfies Record<string, Pattern>;

const LOUDNESS = 0.5;
/** A tone that begins or ends at once clicks. */
const FADE_S = 0.008;

class Signals {
  #hasSound = $state(preference('survey-sound') !== 'off');
  #hasVibration = $state(preference('survey-vibration') !== 'off');
  #audio?: AudioContext;
  #sounding?: GainNode;

  get hasSound(): boolean {
    return this.#hasSound;
  }

  set hasSound(isOn: boolean) {
    this.#hasSound = isOn;
    setPreference('survey-sound', isOn ? 'on' : 'off');
  }

  get hasVibration(): boolean {
    return this.#hasVibration;
  }

  set hasVibration(isOn: boolean) {
    this.#hasVibration = isOn;
    setPreference('survey-vibration', isOn ? 'on' : 'off');
  }

  /** Browsers allow sound only after a touch. */
  wake(): void {
    if (!this.#hasSound || navigator.userActivation?.hasBeenActive === false) return;
    this.#audio ??= new AudioContext();
    this.#audio.resume().catch(() => {});
  }

  give(name: keyof typeof SIGNALS): void {
    const { wave, pitchesHz, timesMs }: Pattern = SIGNALS[name];
    if (this.#hasVibration && navigator.userActivation?.hasBeenActive !== false)
      navigator.vibrate?.(timesMs);
    this.wake();
    const audio = this.#hasSound && this.#audio;
    if (!audio) return;
    // Shots that were waiting on the instrument come in a rush, and each ends the sound before it.
    this.#sounding?.disconnect();
    const gain = (this.#sounding = new GainNode(audio, { gain: 0 }));
    gain.connect(audio.destination);
    let atS = audio.currentTime + FADE_S;
    pitchesHz.forEach((frequency, i) => {
      const endS = atS + timesMs[2 * i] / 1000;
      const tone = new OscillatorNode(audio, { type: wave, frequency });
      gain.gain.setValueAtTime(0, atS).linearRampToValueAtTime(LOUDNESS, atS + FADE_S);
      gain.gain.setValueAtTime(LOUDNESS, endS - FADE_S).linearRampToValueAtTime(0, endS);
      tone.connect(gain);
      tone.start(atS);
      tone.stop(endS);
      atS = endS + (timesMs[2 * i + 1] ?? 0) / 1000;
    });
  }
}

export const signals = new Signals();
