#include "core/idealize/rw-skeleton.h"

#include "core/geom/rw-pair.h"
#include "core/idealize/rw-thin-out.h"

#include <string.h>

/* Triangles that may be one face. Compared as bytes. */
typedef struct
{
  int piece;
  int shape; /* The body's face, the slab or the fence that they lie on. */
  int solids[2];
  RwSurfaceKind kind; /* The mesher checks for itself whether a plane is one. */
} Patch;

typedef struct
{
  const RwDivision *division;
  GArray *pieces;
  GArray *patches;
  int last_patch;
  RwWeb *web;
  int *vertices;    /* By the chips' vertex: the web's, from 1. */
  int *solids;      /* By chip: the model's. */
  GHashTable *rims; /* A pair table: the skin's triangle under an edge of the web. */
  RwCad *cad;
} Builder;

int
rw_pieces_intern (GArray *pieces, RwPiece piece)
{
  for (int i = (int) pieces->len - 1; i >= 0; i--)
    if (memcmp (&g_array_index (pieces, RwPiece, i), &piece, sizeof piece) == 0)
      return i;
  g_array_append_val (pieces, piece);
  return (int) pieces->len - 1;
}

static RwLabel
label_of (Builder *self, int piece)
{
  while (rw_groups_count (self->cad->groups) <= piece)
    rw_groups_add (self->cad->groups, "piece", RW_GROUP_CELLS, 2);
  return rw_label_with (self->cad->groups, 0, piece);
}

static RwPiece
piece_in (const Builder *self, RwPieceKind kind, int chip)
{
  const RwDivision *division = self->division;
  const RwBodyTet *tet = &division->chips->body->tets[rw_chip (division->chips, chip)->tet];
  return (RwPiece){ kind, division->owners[chip], tet->label, tet->cover, { 0, 0 } };
}

/* One solid of the model for each connected piece. */
static void
add_solids (Builder *self)
{
  const RwDivision *division = self->division;
  for (int seed = 0; seed < (int) division->chips->chips->len; seed++)
    {
      if (division->kinds[seed] != RW_DOMAIN_SOLID || self->solids[seed] != RW_NONE)
        continue;
      RwPiece piece = piece_in (self, RW_PIECE_SOLID, seed);
      g_autoptr (GArray) members = rw_indices_new ();
      g_array_append_val (members, seed);
      self->solids[seed] = (int) self->cad->solids->len;
      g_array_append_vals (self->cad->solids,
                           &(RwCadSolid){ label_of (self, rw_pieces_intern (self->pieces, piece)) },
                           1);
      RW_FOREACH_INDEX (members, chip)
        for (int face = 4 * chip; face < 4 * chip + 4; face++)
          {
            int other = rw_division_beyond (division, face);
            if (other == RW_NONE || division->kinds[other] != RW_DOMAIN_SOLID
                || self->solids[other] != RW_NONE
                || piece_in (self, RW_PIECE_SOLID, other).label != piece.label
                || piece_in (self, RW_PIECE_SOLID, other).cover != piece.cover)
              continue;
            self->solids[other] = self->solids[seed];
            g_array_append_val (members, other);
          }
    }
}

static int
intern_patch (Builder *self, Patch patch)
{
  for (int i = 0; i < (int) self->patches->len; i++)
    {
      int index = (self->last_patch + i) % (int) self->patches->len;
      if (memcmp (&g_array_index (self->patches, Patch, index), &patch, sizeof patch) == 0)
        return self->last_patch = index;
    }
  g_array_append_val (self->patches, patch);
  return self->last_patch = (int) self->patches->len - 1;
}

static void
add_triangle (Builder *self, int face, Patch patch)
{
  RwWebTriangle triangle = { .face = intern_patch (self, patch), .source = RW_NONE };
  rw_chips_face_corners (self->division->chips, face, triangle.v);
  for (int i = 0; i < 3; i++)
    {
      int *vertex = &self->vertices[triangle.v[i]];
      if (*vertex == 0)
        *vertex = 1
                  + rw_web_add_vertex (self->web,
                                       rw_chips_point (self->division->chips, triangle.v[i]), 0);
      triangle.v[i] = *vertex - 1;
    }
  rw_web_add_triangle (self->web, triangle);
}

static void
add_tile (Builder *self, int index)
{
  const RwTile *tile = rw_tile (self->division, index);
  const RwWalls *walls = self->division->sheets->walls;
  RwPiece piece = piece_in (self, RW_PIECE_SHEET, tile->face / 4);
  piece.owner = rw_tile_wall (self->division, index);
  memcpy (piece.dresses, tile->dresses, sizeof piece.dresses);
  add_triangle (
      self, tile->face,
      (Patch){
          rw_pieces_intern (self->pieces, piece),
          tile->slab,
          { RW_NONE, RW_NONE },
          walls->body->skin->faces[rw_slab (walls->slabs, tile->slab)->faces[0]].surface->kind });
  for (int i = 0; i < 3; i++)
    if (rw_tile_edge (self->division, tile->edges[i])->skin != RW_NONE)
      rw_pair_table_set (self->rims, self->vertices[tile->v[i]] - 1,
                         self->vertices[tile->v[(i + 1) % 3]] - 1,
                         rw_tile_edge (self->division, tile->edges[i])->skin);
}

static void
add_solid_face (Builder *self, int face)
{
  const RwDivision *division = self->division;
  const RwBody *body = division->chips->body;
  int chip = face / 4, other = rw_division_beyond (division, face);
  int skin = rw_chip (division->chips, chip)->skin[face % 4];
  Patch patch = { .solids = { self->solids[chip],
                              other != RW_NONE ? self->solids[other] : RW_NONE } };
  RwPiece piece = { .kind = RW_PIECE_INNER };
  if (patch.solids[1] >= patch.solids[0])
    return;
  if (other == RW_NONE)
    {
      piece = (RwPiece){ RW_PIECE_SKIN, .dresses = { skin != RW_NONE ? body->dress_of[skin] : 0 } };
      patch.shape = skin != RW_NONE ? rw_body_face (body, skin) : RW_NONE;
      patch.kind = skin != RW_NONE ? body->skin->faces[patch.shape].surface->kind : patch.kind;
    }
  else if (patch.solids[1] == RW_NONE)
    {
      piece = piece_in (
          self, division->kinds[other] == RW_DOMAIN_BEAM ? RW_PIECE_JOINT : RW_PIECE_FOOT, other);
      /* Walls share out the corners between them by chance, and feet must not follow that. */
      piece.owner = piece.kind == RW_PIECE_JOINT ? piece.owner : RW_NONE;
      patch.shape = rw_chips_cut_at (division->chips, RW_CUT_FENCE, face);
    }
  patch.piece = rw_pieces_intern (self->pieces, piece);
  add_triangle (self, face, patch);
}

static guint
mix (guint value)
{
  value = (value + 1) * 0x9E3779B1U;
  return (value ^ value >> 15) * 0x85EBCA6BU;
}

/* The links of one curve have the same patches round them, and the same skin under them. */
static void
link_borders (Builder *self)
{
  const RwBody *body = self->division->chips->body;
  RwWeb *web = self->web;
  for (int side = 0; side < 3 * web->n_triangles; side++)
    {
      int a = web->triangles[side / 3].v[side % 3], b = web->triangles[side / 3].v[(side + 1) % 3];
      RwWings wings = rw_web_wings (web, a, b);
      if (wings.count == 2
          && web->triangles[wings.triangles[0]].face == web->triangles[wings.triangles[1]].face)
        continue;
      int skin = wings.count == 1 ? rw_pair_table_find (self->rims, a, b) : RW_NONE;
      guint curve = skin != RW_NONE ? mix (mix (rw_body_face (body, skin))) : 0;
      for (int i = 0; i < wings.count; i++)
        curve += mix (web->triangles[wings.triangles[i]].face);
      /* The dress is kept apart, since the mesher may drop any other vertex on a straight line. */
      curve = (curve >> 12) << 11 | (skin != RW_NONE ? body->dress_of[skin] % 2048 : 0);
      if (rw_web_find_link (web, a, b) == NULL)
        rw_web_link (web, a, b, (int) curve);
    }
}

static void
add_faces (Builder *self)
{
  const RwWeb *web = self->web;
  RwCad *cad = self->cad;
  g_autofree guint8 *seen = g_new0 (guint8, web->n_triangles + 1);
  RW_FOREACH_TRIANGLE (web, seed)
  {
    if (seen[seed])
      continue;
    Patch patch = g_array_index (self->patches, Patch, web->triangles[seed].face);
    g_autoptr (GArray) members = rw_indices_new ();
    rw_indices_add_once (members, seen, seed);
    RW_FOREACH_INDEX (members, t)
      {
        const int *v = web->triangles[t].v;
        g_array_append_vals (cad->triangles,
                             &(RwCadTriangle){ { v[0], v[1], v[2] }, (int) cad->faces->len }, 1);
        for (int i = 0; i < 3; i++)
          if (rw_web_find_link (web, v[i], v[(i + 1) % 3]) == NULL)
            rw_indices_add_once (members, seen, rw_web_across (web, v[i], v[(i + 1) % 3], t));
      }
    RwCadFace face = { (int) (cad->triangles->len - members->len),
                       (int) members->len,
                       { patch.solids[0], patch.solids[1] },
                       label_of (self, patch.piece),
                       patch.kind };
    g_array_append_val (cad->faces, face);
  }
}

static gboolean
must_stay (const Builder *self, int index)
{
  const RwWebVertex *vertex = &self->web->vertices[index];
  return vertex->n_links == 2 && (vertex->links[0].curve ^ vertex->links[1].curve) % 2048 != 0;
}

static int
ensure_corner (Builder *self, int index)
{
  RwWebVertex *vertex = &self->web->vertices[index];
  if (vertex->corner == RW_NONE)
    {
      RwLabel pin = must_stay (self, index) ? label_of (self, 0) : 0;
      vertex->corner = (int) self->cad->vertices->len;
      g_array_append_vals (self->cad->vertices, &(RwCadVertex){ index, pin }, 1);
    }
  return vertex->corner;
}

/* Takes the chain's links away. */
static void
add_edge (Builder *self, int vertex)
{
  RwCad *cad = self->cad;
  RwCadEdge edge = { .first_node = (int) cad->edge_nodes->len,
                     .vertices = { ensure_corner (self, vertex) } };
  g_array_append_val (cad->edge_nodes, vertex);
  do
    {
      int next = self->web->vertices[vertex].links[0].other;
      rw_web_unlink (self->web, vertex, next);
      vertex = next;
      g_array_append_val (cad->edge_nodes, vertex);
    }
  while (self->web->vertices[vertex].corner == RW_NONE);
  edge.n_nodes = (int) cad->edge_nodes->len - edge.first_node;
  edge.vertices[1] = ensure_corner (self, vertex);
  g_array_append_val (cad->edges, edge);
}

static void
add_edges (Builder *self)
{
  RwWeb *web = self->web;
  for (int vertex = 0; vertex < web->n_vertices; vertex++)
    {
      web->vertices[vertex].corner = RW_NONE;
      if (rw_web_is_corner (web, vertex))
        ensure_corner (self, vertex);
    }
  for (int loops = 0; loops < 2; loops++)
    for (int vertex = 0; vertex < web->n_vertices; vertex++)
      while (web->vertices[vertex].n_links > 0
             && (loops || web->vertices[vertex].corner != RW_NONE))
        add_edge (self, vertex);
}

RwCad *
rw_skeleton_new (const RwDivision *division, double size, GArray *pieces)
{
  int n_chips = (int) division->chips->chips->len;
  g_autoptr (GArray) patches = g_array_new (FALSE, FALSE, sizeof (Patch));
  g_autoptr (RwWeb) web = rw_web_new ();
  g_autofree int *vertices = g_new0 (int, division->chips->vertices->len + 1);
  g_autofree int *solids = g_new (int, n_chips + 1);
  g_autoptr (GHashTable) rims = rw_pair_table_new ();
  Builder self = { division, pieces, patches, 0, web, vertices, solids, rims, rw_cad_new () };
  memset (solids, 0xff, n_chips * sizeof (int));
  add_solids (&self);
  for (int tile = 0; tile < (int) division->tiles->len; tile++)
    if (rw_tile (division, tile)->is_kept)
      add_tile (&self, tile);
  for (int face = 0; face < 4 * n_chips; face++)
    if (solids[face / 4] != RW_NONE)
      add_solid_face (&self, face);
  link_borders (&self);

  double finest = size;
  for (int i = 0; i < (int) division->sheets->sheets->len; i++)
    finest = fmin (finest, rw_mid_sheet (division->sheets, i)->thinnest);
  rw_web_thin_out (web, finest);
  for (int vertex = 0; vertex < web->n_vertices; vertex++)
    g_array_append_val (self.cad->points, web->vertices[vertex].xyz);
  add_faces (&self);
  add_edges (&self);
  return self.cad;
}
