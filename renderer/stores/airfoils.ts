import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { chordLineOf, placementAt, type ChordLine, type Station } from '../../core/project/airfoil-station.ts'
import { updateObjects } from '../../core/project/edits.ts'
import type { ModelObject } from '../../core/project/model.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useView } from './view.ts'

export interface Airfoil extends ChordLine {
  object: ModelObject
}

/** Asks where the airfoils that were just imported stand. */
export const useAirfoils = defineStore('airfoils', () => {
  const project = useProject()
  const request = shallowRef<{ airfoils: Airfoil[]; settle(stations?: Station[]): void }>()

  function place(airfoils: Airfoil[], stations: Station[]): void {
    const placements = new Map(airfoils.map((each, at) => [each.object, placementAt(stations[at], each)]))
    if ([...placements.values()].some(Boolean)) {
      const next = updateObjects(project.present, [...placements.keys()], (each) => ({
        placement: placements.get(each),
      }))
      project.edit(airfoils.length > 1 ? 'Place airfoils' : 'Place airfoil', next)
    }
    // In the order of the span, as a loft wants them.
    const along = ({ position, span }: Station): number => position[span === 'y' ? 1 : 2]
    const order = [...airfoils.keys()].sort((a, b) => Math.abs(along(stations[a])) - Math.abs(along(stations[b])))
    const bothSides = stations.some((each) => along(each) < 0) && stations.some((each) => along(each) > 0)
    if (bothSides) order.sort((a, b) => along(stations[a]) - along(stations[b]))
    useSelection().select(order.map((at) => airfoils[at].object.feature))
    useView().framePending = 'best side'
  }

  /** Takes the features that airfoil files gave. One that is not a single flat outline is left alone. */
  function ask(features: string[]): Promise<void> {
    const airfoils = features.flatMap((feature) => {
      const objects = project.objectsOf({ feature })
      const shape = objects.length === 1 ? objects[0].shape : undefined
      if (shape?.type !== 'samples' || shape.points.some((value, at) => at % 3 === 2 && value !== 0)) return []
      const line = chordLineOf(shape.points)
      return line.length > 0 ? { object: objects[0], ...line } : []
    })
    if (airfoils.length === 0) return Promise.resolve()
    return new Promise((resolve) => {
      const settle = (stations?: Station[]): void => {
        request.value = undefined
        if (stations) place(airfoils, stations)
        resolve()
      }
      request.value = { airfoils, settle }
    })
  }

  return { request, ask }
})
