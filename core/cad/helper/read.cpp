/* From a file to a shape with names. */

#include "core/cad/helper/helper.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Interface_Static.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <ShapeFix_Solid.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <fstream>
#include <sstream>
#include <stdexcept>

constexpr int MAX_NESTING = 100;
constexpr double SEWING_SHARE = 1e-4; /* Of the diagonal. */

static void
add_colour (Part &part, const TDF_Label &label, const TopoDS_Shape &shape)
{
  Handle (XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool (label);
  XCAFDoc_ColorType type =
      shape.ShapeType () == TopAbs_EDGE ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf;
  Quantity_Color colour;
  if (colours->GetColor (label, type, colour)
      || colours->GetColor (label, XCAFDoc_ColorGen, colour))
    part.names.push_back ({ shape, std::string ("COLOUR_")
                                       + Quantity_Color::ColorToHex (colour, false).ToCString () });
}

static void
add_name_and_colour (Part &part, const TDF_Label &label, const TopoDS_Shape &shape)
{
  Handle (TDataStd_Name) name;
  if (shape.IsNull ())
    return;
  if (label.FindAttribute (TDataStd_Name::GetID (), name))
    part.names.push_back ({ shape, TCollection_AsciiString (name->Get ()).ToCString () });
  add_colour (part, label, shape);
}

static void
collect_names (Part &part, const TDF_Label &label, const TopLoc_Location &place, int depth)
{
  if (depth > MAX_NESTING)
    throw std::runtime_error ("Assemblies are nested more than 100 deep");
  TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape (label).Moved (place, false);
  TDF_Label product;
  if (XCAFDoc_ShapeTool::GetReferredShape (label, product))
    {
      add_colour (part, label, shape);
      collect_names (part, product, place * XCAFDoc_ShapeTool::GetLocation (label), depth);
      return;
    }

  add_name_and_colour (part, label, shape);
  TDF_LabelSequence pieces, components;
  XCAFDoc_ShapeTool::GetSubShapes (label, pieces);
  for (const TDF_Label &piece : pieces)
    add_name_and_colour (part, piece, XCAFDoc_ShapeTool::GetShape (piece).Moved (place, false));
  XCAFDoc_ShapeTool::GetComponents (label, components);
  for (const TDF_Label &component : components)
    collect_names (part, component, place, depth + 1);
}

static Part
part_of_document (const Handle (TDocStd_Document) & document)
{
  Part part;
  TopoDS_Compound all;
  BRep_Builder ().MakeCompound (all);
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool (document->Main ())->GetFreeShapes (roots);
  for (const TDF_Label &root : roots)
    {
      BRep_Builder ().Add (all, XCAFDoc_ShapeTool::GetShape (root));
      collect_names (part, root, TopLoc_Location (), 0);
    }
  part.shape = all;
  return part;
}

/* The first fault, with the entity that has it; empty if there is none. */
static std::string
first_fault (const Interface_CheckIterator &checks, const Handle (Interface_InterfaceModel) & model)
{
  for (checks.Start (); checks.More (); checks.Next ())
    if (checks.Value ()->HasFailed ())
      {
        std::string fault = checks.Value ()->CFail (1);
        if (checks.Number () > 0)
          fault.insert (0, std::string (": "))
              .insert (0, model->StringLabel (model->Value (checks.Number ()))->ToCString ());
        return fault;
      }
  return "";
}

template <typename Reader>
static Part
read_exchange_file (Reader &reader, const XSControl_Reader &base, const char *path)
{
  Handle (TDocStd_Document) document = new TDocStd_Document ("BinXCAF");
  if (reader.ReadFile (path) != IFSelect_RetDone)
    throw std::runtime_error ("Its syntax is broken, or it is cut short");
  std::string fault = first_fault (base.WS ()->ModelCheckList (false), base.Model ());
  bool transferred = reader.Transfer (document);
  if (fault.empty ())
    fault = first_fault (base.WS ()->TransferReader ()->LastCheckList (), base.Model ());
  if (!transferred)
    throw std::runtime_error (fault.empty () ? "It holds no shape" : fault);

  Part part = part_of_document (document);
  if (!fault.empty ())
    part.warnings.push_back ("The file has faults, and parts of it may be missing. The first: "
                             + fault);
  return part;
}

/* OpenCASCADE compares its heading letter for letter, so lines lose the blanks at their ends. */
static Part
read_brep (const char *path)
{
  std::ifstream file (path);
  std::stringstream text;
  for (std::string line; std::getline (file, line);)
    text << line.erase (line.find_last_not_of (" \t\r") + 1) << '\n';
  Part part;
  try
    {
      /* It would go on reading for ever at the end of a file that is cut short. */
      text.exceptions (std::ios::failbit);
      BRepTools::Read (part.shape, text, BRep_Builder ());
    }
  catch (...)
    {
      part.shape.Nullify ();
    }
  if (part.shape.IsNull ())
    throw std::runtime_error ("Its syntax is broken, or it is cut short");
  return part;
}

static Part
read_file (const std::string &format, const char *path)
{
  if (format == "step")
    {
      STEPCAFControl_Reader reader;
      Interface_Static::SetIVal ("read.stepcaf.subshapes.name", 1);
      reader.SetGDTMode (false);
      reader.SetViewMode (false);
      reader.SetPropsMode (false);
      return read_exchange_file (reader, reader.Reader (), path);
    }
  if (format == "iges")
    {
      IGESCAFControl_Reader reader;
      return read_exchange_file (reader, reader, path);
    }
  return read_brep (path);
}

static TopoDS_Compound
collect (const TopoDS_Shape &shape, TopAbs_ShapeEnum type, TopAbs_ShapeEnum outside)
{
  TopoDS_Compound found;
  BRep_Builder ().MakeCompound (found);
  for (TopExp_Explorer each (shape, type, outside); each.More (); each.Next ())
    BRep_Builder ().Add (found, each.Current ());
  return found;
}

/* Adds @sewn to @all, with its closed shells as solids and their cavities. */
static void
add_shells (const TopoDS_Shape &sewn, TopoDS_Compound &all)
{
  BRep_Builder builder;
  TopoDS_Solid closed;
  builder.MakeSolid (closed);
  for (TopExp_Explorer shell (sewn, TopAbs_SHELL); shell.More (); shell.Next ())
    if (BRep_Tool::IsClosed (shell.Current ()))
      builder.Add (closed, shell.Current ());
  if (closed.NbChildren () > 0)
    {
      ShapeFix_Solid sorter (closed);
      sorter.FixShellMode () = 0;
      sorter.Perform ();
      builder.Add (all, sorter.Shape ());
    }
  builder.Add (all, sewn);
}

/* IGES files and surface models list faces without saying which of them meet. */
static void
join_loose_faces (Part &part)
{
  TopoDS_Compound loose = collect (part.shape, TopAbs_FACE, TopAbs_SOLID);
  if (loose.NbChildren () == 0)
    return;
  Bnd_Box box;
  BRepBndLib::AddOptimal (loose, box, false, false);
  BRepBuilderAPI_Sewing sewing (SEWING_SHARE * std::sqrt (box.SquareExtent ()));
  sewing.Add (loose);
  sewing.Perform ();

  TopoDS_Compound all = collect (part.shape, TopAbs_SOLID, TopAbs_SHAPE);
  BRep_Builder ().Add (all, collect (part.shape, TopAbs_EDGE, TopAbs_FACE));
  add_shells (sewing.SewedShape (), all);
  part.shape = all;
  for (Name &name : part.names)
    {
      TopoDS_Compound named = collect (name.shape, TopAbs_SOLID, TopAbs_SHAPE);
      for (TopExp_Explorer face (name.shape, TopAbs_FACE, TopAbs_SOLID); face.More (); face.Next ())
        BRep_Builder ().Add (named, sewing.ModifiedSubShape (face.Current ()));
      name.shape = named.NbChildren () > 0 ? named : sewing.ModifiedSubShape (name.shape);
    }
}

Part
read_part (const std::string &format, const char *path)
{
  Part part = read_file (format, path);
  if (part.shape.IsNull () || !TopExp_Explorer (part.shape, TopAbs_FACE).More ())
    throw std::runtime_error (part.warnings.empty () ? "It holds no faces" : part.warnings[0]);
  join_loose_faces (part);
  if (TopExp_Explorer (part.shape, TopAbs_EDGE, TopAbs_FACE).More ())
    part.warnings.emplace_back ("Curves that bound no face are left out");
  return part;
}
