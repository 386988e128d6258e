#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

struct Name
{
  TopoDS_Shape shape;
  std::string text;
};

struct Part
{
  TopoDS_Shape shape;
  std::vector<Name> names;
  std::vector<std::string> warnings;
};

/* Both throw where they fail. */
Part read_part (const std::string &format, const char *path);
std::vector<double> encode_part (const Part &part);
