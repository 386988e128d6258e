/* Reads a CAD file with OpenCASCADE: see rw-brep-protocol.h. */

#include "core/cad/helper/helper.hpp"
#include "core/cad/rw-brep-protocol.h"

#include <Standard_Failure.hxx>
#include <cstdio>
#include <unistd.h>

/* Leaves at once, as tearing down OpenCASCADE's model takes long. */
[[noreturn]] static void
answer (FILE *output, const void *data, size_t size, int status)
{
  _exit (fwrite (data, 1, size, output) == size && fflush (output) == 0 ? status : 1);
}

int
main (int argc, char **argv)
{
  /* OpenCASCADE prints on standard output. */
  FILE *output = fdopen (dup (STDOUT_FILENO), "wb");
  if (argc != 3 || output == nullptr || dup2 (STDERR_FILENO, STDOUT_FILENO) < 0)
    return 2;

  std::string reason;
  try
    {
      std::vector<double> numbers = encode_part (read_part (argv[1], argv[2]));
      answer (output, numbers.data (), numbers.size () * sizeof (double), 0);
    }
  catch (const Standard_Failure &failure)
    {
      reason = std::string ("OpenCASCADE cannot read its geometry: ")
               + failure.DynamicType ()->Name () + " " + failure.GetMessageString ();
    }
  catch (const std::exception &failure)
    {
      reason = failure.what ();
    }
  answer (output, reason.data (), reason.size (), RW_BREP_REFUSED);
}
