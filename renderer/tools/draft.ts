import { shallowRef } from 'vue'
import type { Project } from '../../core/project/project.ts'
import { useProject } from '../stores/project.ts'

/** A tool's preview is the edit itself, made again and again within one gesture that Escape abandons. */
export interface Draft {
  /** The project as the tool found it. */
  base: Project
  show(next: Project): void
  cancel(): void
  isOvertaken(): boolean
}

export function draftOf(label: string): Draft {
  const project = useProject()
  const gesture = {}
  const shown = shallowRef(project.present)
  return {
    base: project.present,
    show(next) {
      project.edit(label, next, gesture)
      shown.value = project.present
    },
    cancel() {
      project.abandon(gesture)
      shown.value = project.present
    },
    isOvertaken: () => project.present !== shown.value,
  }
}
