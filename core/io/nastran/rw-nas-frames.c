#include "core/io/nastran/rw-nas-reader.h"

#define MAX_DEPTH 64

typedef struct
{
  int card;
  guint field; /* Of its id: a CORD1 may define two. */
  char shape;  /* R, C or S. */
  gboolean on_nodes, resolved;
  RwVec3 origin, axes[3];
} Frame;

static const Frame *resolve (RwNasReader *reader, gint64 id, int depth);

static void
index_frame (RwNasReader *reader)
{
  RwSpan name = rw_nas_field (reader, 0);
  Frame frame = { .card = reader->card,
                  .shape = g_ascii_toupper (name.end[-1]),
                  .on_nodes = name.end[-2] == '1' };
  for (frame.field = 1; frame.field <= (frame.on_nodes ? 5 : 1); frame.field += 4)
    g_hash_table_insert (reader->frames, GSIZE_TO_POINTER (rw_nas_integer (reader, frame.field, 0)),
                         g_memdup2 (&frame, sizeof frame));
  /* Those on nodes stay unread, so that an edit of their nodes is noticed. */
  if (!frame.on_nodes)
    rw_nas_claim (reader, RW_NAS_KEPT, RW_NONE);
}

void
rw_nas_index_frames (RwNasReader *reader)
{
  static const RwNasRule rules[] = { { "CORD1R", index_frame },
                                     { "CORD1C", index_frame },
                                     { "CORD1S", index_frame },
                                     { "CORD2R", index_frame },
                                     { "CORD2C", index_frame },
                                     { "CORD2S", index_frame },
                                     { 0 } };
  rw_nas_read_cards (reader, rules);
}

static RwVec3
combine (const RwVec3 axes[3], RwVec3 v)
{
  return rw_add_scaled (rw_add_scaled (rw_scale (axes[0], v.x), axes[1], v.y), axes[2], v.z);
}

static RwVec3
to_point (const Frame *frame, RwVec3 p)
{
  double theta = p.y * G_PI / 180, phi = p.z * G_PI / 180;
  if (frame->shape == 'C')
    p = rw_vec3 (p.x * cos (theta), p.x * sin (theta), p.z);
  else if (frame->shape == 'S')
    p = rw_scale (rw_vec3 (sin (theta) * cos (phi), sin (theta) * sin (phi), cos (theta)), p.x);
  return rw_add (frame->origin, combine (frame->axes, p));
}

/* Systems rest on nodes and on one another. */
static RwVec3
place_node (RwNasReader *reader, RwIndex node, int depth)
{
  RwVec3 *xyz = &reader->model->mesh->xyz[node];
  gint64 *id = &g_array_index (reader->node_frames, gint64, node);
  if (*id != 0)
    {
      const Frame *frame = resolve (reader, *id, depth);
      *xyz = to_point (frame, *xyz);
      *id = 0;
    }
  return *xyz;
}

static void
build (RwNasReader *reader, Frame *frame, int depth)
{
  RwVec3 p[3] = { 0 };
  for (guint i = 0; i < 3 && reader->error == NULL; i++)
    if (frame->on_nodes)
      {
        RwIndex node = rw_nas_item (reader, reader->nodes, frame->field + 1 + i);
        p[i] = node != RW_NONE ? place_node (reader, node, depth) : p[i];
      }
    else
      {
        RwVec3 local = rw_nas_vector (reader, 3 + 3 * i);
        p[i] = to_point (resolve (reader, rw_nas_integer (reader, 2, 0), depth), local);
      }
  RwVec3 z = rw_sub (p[1], p[0]), y = rw_cross (z, rw_sub (p[2], p[0]));
  if (!isnormal (rw_length (y)))
    rw_nas_fail (reader, "the three points of this coordinate system lie on one line");
  frame->origin = p[0];
  frame->axes[2] = rw_unit (z);
  frame->axes[1] = rw_unit (y);
  frame->axes[0] = rw_cross (frame->axes[1], frame->axes[2]);
  frame->resolved = TRUE;
}

/* The basic system after an error. */
static const Frame *
resolve (RwNasReader *reader, gint64 id, int depth)
{
  static const Frame basic = { .shape = 'R', .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  Frame *frame = g_hash_table_lookup (reader->frames, GSIZE_TO_POINTER (id));
  if (id != 0 && frame == NULL)
    rw_nas_fail (reader, "coordinate system %" G_GINT64_FORMAT " is not defined", id);
  if (id != 0 && depth == MAX_DEPTH)
    rw_nas_fail (reader, "coordinate systems rest on one another in a loop, or over %d deep",
                 MAX_DEPTH);
  if (id == 0 || frame == NULL || reader->error != NULL)
    return &basic;
  if (!frame->resolved)
    {
      int before = rw_nas_visit (reader, frame->card);
      build (reader, frame, depth + 1);
      rw_nas_visit (reader, before);
    }
  return frame;
}

void
rw_nas_place_nodes (RwNasReader *reader)
{
  for (reader->card = 0; reader->card < (int) reader->deck->cards->len && reader->error == NULL;
       reader->card++)
    {
      const RwNasCard *card = rw_nas_card (reader->deck, reader->card);
      if (card->role == RW_NAS_NODE
          && !isfinite (rw_length (rw_scale (place_node (reader, card->item, 0), 1e-160))))
        rw_nas_fail (reader, "the node lies out of range");
    }
  reader->card = 0;
}

RwVec3
rw_nas_to_basic (RwNasReader *reader, gint64 id, RwVec3 vector, RwVec3 at)
{
  const Frame *frame = resolve (reader, id, 0);
  if (frame->shape == 'R')
    return combine (frame->axes, vector);
  RwVec3 arm = rw_sub (at, frame->origin), z = frame->axes[2], flat = rw_reject (arm, z);
  RwVec3 outward = rw_length (flat) > 0 ? rw_unit (flat) : frame->axes[0],
         around = rw_cross (z, outward);
  if (frame->shape == 'C')
    return combine ((RwVec3[]){ outward, around, z }, vector);
  RwVec3 radial = rw_length (arm) > 0 ? rw_unit (arm) : z;
  return combine ((RwVec3[]){ radial, rw_cross (around, radial), around }, vector);
}
