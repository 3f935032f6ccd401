/**
 * With no arguments, makes the pictures in docs/images. With FOLDER THEME WIDTHxHEIGHT, pictures every scene there,
 * for a look at the whole window.
 */
import { join } from 'node:path'
import { settle } from '../e2e/actions.ts'
import { scenes } from '../e2e/scenes.ts'
import { withWindow } from './open-window.ts'

const inDocs = ['points', 'import', 'deviation', 'compare', 'shock', 'map', 'mesh', 'wing', 'scan', 'curved-mesh']
const [folder, theme, size = '1280x720'] = process.argv.slice(2)
const [width, height] = size.split('x').map(Number)

await withWindow({ width, height, theme: theme === 'light' ? 'light' : 'dark' }, async (app) => {
  for (const [name, enterScene] of Object.entries(scenes)) {
    await enterScene(app)
    await settle(app)
    if (folder || inDocs.includes(name))
      await app.page.screenshot({ path: join(folder ?? 'docs/images', `${name}.png`) })
  }
})
