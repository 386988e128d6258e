#pragma once

/* The parts of a model as records, and back. Keys and names are the file format's, and never
 * change: see docs/formats/project.md. Decoding checks every index; after a fault, what it returns
 * is only fit to be freed. */

#include "core/model/rw-edit.h"
#include "core/project/rw-record.h"

GVariant *rw_mesh_encode (const RwMesh *mesh);
/* Fills an empty @mesh, whose cells may also name @n_earlier_nodes that come before its own. */
void rw_mesh_decode (RwDecoder *decoder, GVariant *record, RwIndex n_earlier_nodes,
                     const RwGroups *groups, RwMesh *mesh);

GVariant *rw_groups_encode (const RwGroups *groups);
RwGroups *rw_groups_decode (RwDecoder *decoder, GVariant *record);

GVariant *rw_analysis_encode (const RwAnalysis *analysis);
RwAnalysis *rw_analysis_decode (RwDecoder *decoder, GVariant *record, const RwGroups *groups,
                                RwIndex n_nodes, RwIndex n_cells);

/* Without what the reader kept verbatim. Decoding gives a model that is not yet finished. */
void rw_model_encode (GVariantBuilder *record, const RwModel *model);
RwModel *rw_model_decode (RwDecoder *decoder, GVariant *record);

/* Decoding is for the state that the edit was made from, and gives it unsealed. */
void rw_edit_encode (GVariantBuilder *record, const RwEdit *edit);
RwEdit *rw_edit_decode (RwDecoder *decoder, GVariant *record, const RwModel *model);
