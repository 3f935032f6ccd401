import { defineStore } from 'pinia'
import { computed } from 'vue'
import { histogramOf, shareWithin } from '../../core/geometry/quantiles.ts'
import { roundStep } from '../numbers.ts'
import { deviationColour } from '../viewport/colours.ts'
import { useInspection } from './inspection.ts'
import { useView } from './view.ts'

const BARS = 40
const STOPS = 1024

/** The tolerance band of the signed map, and the colours and histogram that the view, its legend and the panel share. */
export const useDeviationMap = defineStore('deviation-map', () => {
  const { settings } = useView()
  const { field, deviation } = useInspection()
  const comparison = computed(() => field.result?.comparison ?? deviation.result)
  /** The user's, or else about a tenth of the largest distance. */
  const band = computed(() => (settings.band > 0 ? settings.band : roundStep((comparison.value?.forward || 1) / 10)))
  const share = computed(() => comparison.value && shareWithin(comparison.value.quantiles, band.value))

  /** The colours at the middles of equal steps from the least distance to the greatest. */
  function coloursIn(count: number): string[] {
    const { signed: [low, high] = [0, 0], forward = 0 } = comparison.value ?? {}
    return Array.from({ length: count }, (_, at) =>
      deviationColour(low + ((high - low) * (at + 0.5)) / count, band.value, forward),
    )
  }

  const stops = computed(() => (field.result?.comparison ? coloursIn(STOPS) : undefined))
  const bars = computed(() => {
    if (!comparison.value) return []
    const colours = coloursIn(BARS)
    return histogramOf(comparison.value.quantiles, comparison.value.signed, BARS).map((part, at) => ({
      share: part,
      colour: colours[at],
    }))
  })

  return { comparison, band, share, stops, bars }
})
