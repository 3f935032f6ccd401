"""Audits a DXF file with ezdxf, and evaluates each entity."""

import ezdxf
from ezdxf import recover
from ezdxf.math import Vec3

from sampling import answer, fractions, path


def along(vertices, closed):
    points = Vec3.list(vertices)
    points += points[:1] if closed else []
    places = [fraction * (len(points) - 1) for fraction in fractions]
    spans = [min(int(place), len(points) - 2) for place in places]
    return [points[span].lerp(points[span + 1], place - span) for span, place in zip(spans, places)]


def evaluate(entity):
    kind = entity.dxftype()
    if kind == "SPLINE":
        spline = entity.construction_tool()
        return [spline.point(fraction * spline.max_t) for fraction in fractions]
    if kind == "LINE":
        return along([entity.dxf.start, entity.dxf.end], False)
    if kind in ("CIRCLE", "ARC"):
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        return entity.vertices(start + fraction * ((end - start) % 360 or 360) for fraction in fractions)
    if kind == "ELLIPSE":
        span = entity.construction_tool().param_span
        return entity.vertices(entity.dxf.start_param + fraction * span for fraction in fractions)
    if entity.has_arc:
        return [point for part in entity.virtual_entities() for point in evaluate(part)]
    if kind == "POLYLINE" and entity.is_2d_polyline:
        parts = list(entity.virtual_entities())
        return along([parts[0].dxf.start] + [part.dxf.end for part in parts], False)
    if kind == "LWPOLYLINE":
        return along(entity.vertices_in_wcs(), entity.closed)
    return along(entity.points(), entity.is_closed)


drawing = ezdxf.readfile(path)
audits = [drawing.audit(), recover.readfile(path)[1]]
entities = list(drawing.modelspace())
answer(
    complaints=[entry.message for audit in audits for entry in audit.errors + audit.fixes],
    pieces=[[list(point) for point in evaluate(entity)] for entity in entities],
    types=[entity.dxftype() for entity in entities],
    names=[entity.dxf.layer for entity in entities],
    units=drawing.header.get("$INSUNITS"),
)
