foreach(folder socket library platforms exec)
    add_subdirectory(${folder})
endforeach()
