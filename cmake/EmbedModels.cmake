# cmake -DSOURCE=FILE -DMODELS=FILE;FILE -P EmbedModels.cmake: writes the source of modelFile() in
# analysis/signal/network/model_files.h. Each model lies in a folder that is named by its version.
list(SORT MODELS COMPARE NATURAL ORDER DESCENDING)
file(WRITE ${SOURCE} "#include \"analysis/signal/network/model_files.h\"

std::string_view recitar::network::modelFile(std::string_view name, int version)
{
")
foreach(model IN LISTS MODELS)
  cmake_path(GET model FILENAME name)
  cmake_path(GET model PARENT_PATH folder)
  cmake_path(GET folder FILENAME version)
  file(SIZE ${model} size)
  file(READ ${model} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  file(APPEND ${SOURCE}
    "    if (name == \"${name}\" && version >= ${version}) return {\"${bytes}\", ${size}};\n")
endforeach()
file(APPEND ${SOURCE} "    return {};\n}\n")
