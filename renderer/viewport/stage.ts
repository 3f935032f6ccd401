import { DirectionalLight, HemisphereLight, Plane, Scene, WebGLRenderer, type Object3D } from 'three'
import type { Bounds } from '../../core/geometry/bounds.ts'
import { addScaled } from '../../core/geometry/vector.ts'
import type { CameraRig } from './camera-rig.ts'
import { resourcesOf } from './marks.ts'

interface Layer {
  object?: Object3D
  /** What it was built from, compared by identity. */
  sources: unknown[]
}

/** The canvas and its scene of named layers. It draws only after a change, and frees what a layer leaves behind. */
export class Stage {
  bounds?: Bounds
  private renderer: WebGLRenderer
  private scene = new Scene()
  private key = new DirectionalLight('#ffffff', 1.9)
  private sky = new HemisphereLight('#ffffff', '#565b66', 1.25)
  private layers = new Map<string, Layer>()
  private retired: Object3D[] = []
  private clipping: Plane[] = []
  private frame?: number
  private panes: CameraRig[] = []

  constructor(
    private canvas: HTMLCanvasElement,
    private rig: CameraRig,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true })
    this.renderer.localClippingEnabled = true
    this.renderer.debug.checkShaderErrors = import.meta.env.DEV
    this.scene.add(this.key, this.sky)
    canvas.addEventListener('webglcontextrestored', () => this.invalidate())
  }

  resize(width: number, height: number): void {
    this.renderer.setPixelRatio(devicePixelRatio)
    this.renderer.setSize(width, height, false)
    this.draw()
  }

  /** The cameras of four views, row by row, or none for one view. A layer "guide grid N" shows in view N alone. */
  setPanes(rigs: CameraRig[]): void {
    this.panes = rigs
    this.invalidate()
  }

  setBackground(colour: string): void {
    this.renderer.setClearColor(colour)
    this.invalidate()
  }

  /** Hides what lies on the negative side of a plane, in every layer but the guides. */
  setClipping(plane?: Plane): void {
    this.clipping.splice(0, 1, ...(plane ? [plane] : []))
    this.invalidate()
  }

  /** Builds a layer anew if its sources changed. Names that start with "guide" are never clipped. */
  show(name: string, sources: unknown[], build: () => Object3D | undefined): void {
    const old = this.layers.get(name)
    if (old?.sources.length === sources.length && old.sources.every((item, index) => item === sources[index])) return
    this.remove(name)
    const object = build()
    this.layers.set(name, { object, sources })
    if (!object) return
    if (!name.startsWith('guide'))
      resourcesOf(object).materials.forEach((each) => (each.clippingPlanes = this.clipping))
    this.scene.add(object)
    this.invalidate()
  }

  /** Removes the layers with this prefix, apart from those named. */
  keepOnly(prefix: string, names: string[]): void {
    for (const name of this.layers.keys()) if (name.startsWith(prefix) && !names.includes(name)) this.remove(name)
  }

  invalidate(): void {
    this.frame ??= requestAnimationFrame(() => this.draw())
  }

  /** `paint` draws over the picture, in CSS pixels. */
  async snapshot(paint: (context: CanvasRenderingContext2D) => void): Promise<Uint8Array> {
    this.draw()
    const { width, height } = this.canvas
    const picture = Object.assign(document.createElement('canvas'), { width, height })
    const context = picture.getContext('2d') as CanvasRenderingContext2D
    context.drawImage(this.canvas, 0, 0)
    context.scale(devicePixelRatio, devicePixelRatio)
    paint(context)
    const blob = await new Promise<Blob | null>((resolve) => picture.toBlob(resolve, 'image/png'))
    if (!blob) throw new Error('The view could not be captured. Make the window smaller, and try again.')
    return new Uint8Array(await blob.arrayBuffer())
  }

  private remove(name: string): void {
    const object = this.layers.get(name)?.object
    this.layers.delete(name)
    if (!object) return
    this.scene.remove(object)
    this.retired.push(object)
    this.invalidate()
  }

  private draw(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame)
    this.frame = undefined
    const rigs = this.panes.length > 0 ? this.panes : [this.rig]
    this.renderer.setScissorTest(rigs.length > 1)
    rigs.forEach((rig, index) => this.drawPane(rig, index, rigs.length > 1 && index < 2))
    this.freeRetired()
  }

  private drawPane(rig: CameraRig, index: number, isUpper: boolean): void {
    const { width, height } = rig
    const place = [(index % 2) * width, isUpper ? height : 0, width, height] as const
    this.renderer.setViewport(...place)
    this.renderer.setScissor(...place)
    const grid = rig === this.rig ? 'guide grid' : `guide grid ${index}`
    for (const [name, { object }] of this.layers)
      if (object && name.startsWith('guide grid')) object.visible = name === grid
    rig.update(this.bounds)
    const [right, up, back] = rig.axes
    this.key.position.set(...addScaled(addScaled(back, up, 0.6), right, -0.4))
    this.sky.position.set(...up)
    this.renderer.render(this.scene, rig.camera)
  }

  /** After the frame, so that a successor has taken over each shader program, and none is compiled twice. */
  private freeRetired(): void {
    if (this.retired.length === 0) return
    const inUse = resourcesOf(this.scene)
    for (const { geometries, materials } of this.retired.splice(0).map(resourcesOf)) {
      for (const geometry of geometries) if (!inUse.geometries.has(geometry)) geometry.dispose()
      for (const material of materials) material.dispose()
    }
  }
}
