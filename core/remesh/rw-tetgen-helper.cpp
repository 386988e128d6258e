/* Runs TetGen once, in a process of its own. See rw-tetgen-protocol.h. */

#define TETLIBRARY

#include "core/remesh/rw-tetgen-protocol.h"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <tetgen.h>
#include <unistd.h>
#include <vector>

namespace
{

template <typename Item>
bool
receive (Item *items, size_t count)
{
  return fread (items, sizeof (Item), count, stdin) == count;
}

template <typename Item>
bool
send (FILE *reply, const Item *items, size_t count)
{
  return count == 0 || fwrite (items, sizeof (Item), count, reply) == count;
}

/* @surface frees all that it is given. */
bool
read_surface (tetgenio &surface)
{
  RwTetgenHeader header;
  if (!receive (&header, 1) || header.n_points < 4 || header.n_cells < 4)
    return false;
  surface.numberofpoints = header.n_points;
  surface.pointlist = new double[3UL * header.n_points];
  std::vector<int> corners (3UL * header.n_cells);
  if (!receive (surface.pointlist, 3UL * header.n_points)
      || !receive (corners.data (), corners.size ()))
    return false;

  surface.numberoffacets = header.n_cells;
  surface.facetlist = new tetgenio::facet[header.n_cells]();
  for (int i = 0; i < header.n_cells; i++)
    {
      tetgenio::facet &facet = surface.facetlist[i];
      facet.numberofpolygons = 1;
      facet.polygonlist = new tetgenio::polygon[1]{ { new int[3], 3 } };
      std::copy_n (&corners[3UL * i], 3, facet.polygonlist->vertexlist);
    }
  return true;
}

bool
write_filling (FILE *reply, const tetgenio &filling)
{
  RwTetgenHeader header = { filling.numberofpoints, filling.numberoftetrahedra };
  return send (reply, &header, 1) && send (reply, filling.pointlist, 3UL * header.n_points)
         && send (reply, filling.tetrahedronlist, 4UL * header.n_cells) && fflush (reply) == 0;
}

}

int
main ()
{
  /* Crashes are expected, and a hung helper must not outlive its caller. */
  const rlimit no_core = { 0, 0 };
  setrlimit (RLIMIT_CORE, &no_core);
  prctl (PR_SET_PDEATHSIG, SIGKILL);

  /* TetGen prints its complaints on standard output. */
  FILE *reply = fdopen (dup (STDOUT_FILENO), "w");
  dup2 (STDERR_FILENO, STDOUT_FILENO);

  try
    {
      tetgenio surface, filling;
      if (reply == nullptr || !read_surface (surface))
        return RW_TETGEN_BAD_MESSAGE;
      /* Fill a surface (p) without splitting it (Y), merging its facets or points (M) or dropping
       * points (J); refine to a radius-edge ratio and dihedral angle (q); list no faces (F). */
      char switches[] = "pYMJq1.4/12FzQ";
      tetrahedralize (switches, &surface, &filling);
      return write_filling (reply, filling) ? 0 : RW_TETGEN_BAD_MESSAGE;
    }
  catch (int status)
    {
      return status;
    }
  catch (const std::bad_alloc &)
    {
      return RW_TETGEN_OUT_OF_MEMORY;
    }
}
