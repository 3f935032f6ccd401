import { expect, test } from 'vitest'
import { deleteObjects } from './deletion.ts'
import { addFeature, dependentsOf, emptyProject } from './edits.ts'
import { abandon, historyOf, record, redo, undo } from './history.ts'

const project = [
  { name: 'Circle', operation: 'circle', visible: false },
  { name: 'Move', operation: 'move', inputs: [{ feature: 'f1' }] },
  { name: 'Fit', operation: 'fit', inputs: [{ feature: 'f2' }] },
  { name: 'Circle', operation: 'circle' },
].reduce(addFeature, emptyProject())

const without = (feature: string) => deleteObjects(project, new Map(), [{ feature }]).project

test('names and ids stay distinct, after a deletion too', () => {
  const { features } = addFeature(without('f3'), { name: 'Circle', operation: 'circle' })
  expect(features.map(({ name }) => name)).toEqual(['Circle', 'Move', 'Circle 2', 'Circle 3'])
  expect(new Set(features.map(({ id }) => id)).size).toBe(4)
})

test('deleting takes the dependents along, and shows the input that was replaced', () => {
  expect(dependentsOf(project, ['f1']).map(({ name }) => name)).toEqual(['Move', 'Fit'])
  expect(without('f2').features).toMatchObject([{ id: 'f1', visible: true }, { id: 'f4' }])
})

test('a gesture is one undo step, and abandoning it brings back what could be redone', () => {
  const [a, b, c] = [emptyProject(), emptyProject(), emptyProject()]
  const before = undo(record(historyOf(project), 'Edit', a))
  const gesture = {}
  const dragged = record(record(before, 'Drag', b, gesture), 'Drag', c, gesture)
  expect(undo(dragged).present).toBe(project)
  expect(redo(undo(dragged)).present).toBe(c)
  expect(redo(abandon(dragged, gesture)).present).toBe(a)
  expect(abandon(record(dragged, 'Later', a), gesture).present).toBe(a)
})
