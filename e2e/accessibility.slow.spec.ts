import AxeBuilder from '@axe-core/playwright'
import { settle } from './actions.ts'
import { expect, test } from './fixture.ts'
import { scenes } from './scenes.ts'

for (const theme of ['light', 'dark']) {
  test(`axe finds nothing serious in any panel or dialog of the ${theme} theme`, async ({ app }) => {
    test.slow()
    if (theme === 'dark') await app.menu('View', 'Dark theme')
    await expect(app.page.locator('html')).toHaveAttribute('data-theme', theme)
    for (const [name, enterScene] of Object.entries(scenes)) {
      await enterScene(app)
      await settle(app)
      const { violations } = await new AxeBuilder({ page: app.page }).setLegacyMode().analyze()
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect
        .soft(
          serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`),
          name,
        )
        .toEqual([])
    }
  })
}
