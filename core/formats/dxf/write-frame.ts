import { centreOf, diagonalOf, type Bounds } from '../../geometry/bounds.ts'
import type { Units } from '../../geometry/units.ts'
import { APPLICATION } from './entities.ts'
import { pointGroups, type Group, type GroupWriter } from './group-writer.ts'
import { unitCodes } from './units.ts'

export interface Frame {
  bounds: Bounds
  units?: Units
  layers: string[]
  /** At least the number of handles that the entities will take. */
  handles: number
}

/** The sections, tables, blocks and dictionaries that AutoCAD requires, around the entities of model space. */
export function writeFrame(out: GroupWriter, frame: Frame, entities: (modelSpace: string) => void): void {
  const [root, groups, plotStyles, plotStyle, modelSpace, paperSpace] = Array.from({ length: 6 }, () => out.handle())
  const spaces = [
    ['*Model_Space', modelSpace],
    ['*Paper_Space', paperSpace],
  ]
  const { bounds, units } = frame

  out.section('HEADER', () => {
    const seed = (frame.handles + frame.layers.length + 64).toString(16).toUpperCase()
    out.groups([9, '$ACADVER'], [1, 'AC1021'], [9, '$DWGCODEPAGE'], [3, 'ANSI_1252'], [9, '$HANDSEED'], [5, seed])
    out.groups([9, '$EXTMIN'], ...pointGroups(10, bounds[0]), [9, '$EXTMAX'], ...pointGroups(10, bounds[1]))
    out.groups([9, '$INSUNITS'], [70, units ? unitCodes[units] : 0])
    out.groups([9, '$MEASUREMENT'], [70, units === 'in' || units === 'ft' ? 0 : 1])
  })
  out.section('CLASSES', () => {
    const declare = (type: string, name: string): void =>
      out.groups([0, 'CLASS'], [1, type], [2, name], [3, 'ObjectDBX Classes'], [90, 0], [91, 1], [280, 0], [281, 0])
    declare('ACDBDICTIONARYWDFLT', 'AcDbDictionaryWithDefault')
    declare('ACDBPLACEHOLDER', 'AcDbPlaceHolder')
  })
  out.section('TABLES', () => {
    function table(type: string, subclass: string, names: string[], fields: Group[] = [], handles?: string[]): void {
      const handle = out.handle()
      out.groups(
        [0, 'TABLE'],
        [2, type],
        [5, handle],
        [330, '0'],
        [100, 'AcDbSymbolTable'],
        [70, Math.min(names.length, 32767)],
      )
      if (type === 'DIMSTYLE') out.groups([100, 'AcDbDimStyleTable'])
      names.forEach((name, index) => {
        out.record(type, handles?.[index] ?? out.handle(), handle, [100, 'AcDbSymbolTableRecord'])
        out.groups([100, `AcDb${subclass}TableRecord`], [2, name], ...(handles ? [] : [[70, 0] as Group]), ...fields)
      })
      out.groups([0, 'ENDTAB'])
    }
    table(
      'VPORT',
      'Viewport',
      ['*Active'],
      [
        ...pointGroups(10, [0, 0]),
        ...pointGroups(11, [1, 1]),
        ...pointGroups(12, centreOf(bounds).slice(0, 2)),
        ...pointGroups(16, [0, 0, 1]),
        ...pointGroups(17, [0, 0, 0]),
        [40, 1.1 * diagonalOf(bounds) || 1],
        [41, 1],
      ],
    )
    table(
      'LTYPE',
      'Linetype',
      ['ByBlock', 'ByLayer', 'Continuous'],
      [
        [3, ''],
        [72, 65],
        [73, 0],
        [40, 0],
      ],
    )
    table('LAYER', 'Layer', frame.layers, [
      [62, 7],
      [6, 'Continuous'],
      [370, -3],
      [390, plotStyle],
    ])
    table(
      'STYLE',
      'TextStyle',
      ['Standard'],
      [
        [40, 0],
        [41, 1],
        [50, 0],
        [71, 0],
        [42, 2.5],
        [3, 'txt'],
        [4, ''],
      ],
    )
    table('VIEW', 'View', [])
    table('UCS', 'UCS', [])
    table('APPID', 'RegApp', ['ACAD', APPLICATION])
    table('DIMSTYLE', 'DimStyle', ['Standard'])
    table(
      'BLOCK_RECORD',
      'Block',
      spaces.map(([name]) => name),
      [],
      [modelSpace, paperSpace],
    )
  })
  out.section('BLOCKS', () => {
    for (const [name, owner] of spaces) {
      const entity: Group[] = [[100, 'AcDbEntity'], ...(owner === paperSpace ? [[67, 1] as Group] : []), [8, '0']]
      out.record('BLOCK', out.handle(), owner, ...entity, [100, 'AcDbBlockBegin'], [2, name], [70, 0])
      out.groups(...pointGroups(10, [0, 0, 0]), [3, name], [1, ''])
      out.record('ENDBLK', out.handle(), owner, ...entity, [100, 'AcDbBlockEnd'])
    }
  })
  out.section('ENTITIES', () => entities(modelSpace))
  out.section('OBJECTS', () => {
    out.record('DICTIONARY', root, '0', [100, 'AcDbDictionary'], [281, 1])
    out.groups([3, 'ACAD_GROUP'], [350, groups], [3, 'ACAD_PLOTSTYLENAME'], [350, plotStyles])
    out.record('DICTIONARY', groups, root, [100, 'AcDbDictionary'], [281, 1])
    out.record(
      'ACDBDICTIONARYWDFLT',
      plotStyles,
      root,
      [100, 'AcDbDictionary'],
      [281, 1],
      [3, 'Normal'],
      [350, plotStyle],
    )
    out.groups([100, 'AcDbDictionaryWithDefault'], [340, plotStyle])
    out.record('ACDBPLACEHOLDER', plotStyle, plotStyles)
  })
  out.groups([0, 'EOF'])
}

/** R12 needs only the layers, and what they and the entities refer to. $INSUNITS is younger, and old readers pass it. */
export function writeFrameOfR12(out: GroupWriter, frame: Frame, entities: (modelSpace: string) => void): void {
  const { bounds, units, layers } = frame
  out.section('HEADER', () => {
    out.groups([9, '$ACADVER'], [1, 'AC1009'], [9, '$INSUNITS'], [70, units ? unitCodes[units] : 0])
    out.groups([9, '$EXTMIN'], ...pointGroups(10, bounds[0]), [9, '$EXTMAX'], ...pointGroups(10, bounds[1]))
  })
  out.section('TABLES', () => {
    function table(type: string, names: string[], ...fields: Group[]): void {
      out.groups([0, 'TABLE'], [2, type], [70, Math.min(names.length, 32767)])
      for (const name of names) out.groups([0, type], [2, name], [70, 0], ...fields)
      out.groups([0, 'ENDTAB'])
    }
    table('LTYPE', ['CONTINUOUS'], [3, 'Solid line'], [72, 65], [73, 0], [40, 0])
    table('LAYER', layers, [62, 7], [6, 'CONTINUOUS'])
    table('APPID', ['ACAD', APPLICATION])
  })
  out.section('ENTITIES', () => entities(''))
  out.groups([0, 'EOF'])
}
