//! Makes the released WebAssembly a smaller download. Similar functions go within gzip's reach of each other, and their
//! names are dropped.

use std::convert::Infallible;
use std::path::Path;
use std::{fs, io};

use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser, Payload, TypeRef,
};

use crate::files::list;

/// Shorter functions are grouped by their bytes, and longer ones by their names.
const SHORT: usize = 80;

pub fn shrink_all(site: &Path) -> io::Result<()> {
    for file in list(site)?.iter().filter(|name| name.ends_with(".wasm")).map(|name| site.join(name)) {
        fs::write(&file, shrink(&fs::read(&file)?).map_err(io::Error::other)?)?;
    }
    Ok(())
}

fn shrink(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut module = Module::new();
    FunctionOrder::by_likeness(bytes)?.parse_core_module(&mut module, Parser::new(0), bytes)?;
    Ok(module.finish())
}

struct FunctionOrder {
    /// The old positions of the module's own functions, in their new order.
    old_positions: Vec<usize>,
    /// By old index. Imported functions come first, and keep theirs.
    new_indices: Vec<u32>,
}

impl FunctionOrder {
    fn by_likeness(bytes: &[u8]) -> Result<Self, Error> {
        let (mut imported, mut names, mut bodies) = (0, Vec::new(), Vec::new());
        for payload in Parser::new(0).parse_all(bytes) {
            match payload? {
                Payload::ImportSection(imports) => {
                    imported = imports.into_imports().flatten().filter(|it| matches!(it.ty, TypeRef::Func(_))).count();
                }
                Payload::FunctionSection(own) => names.resize(imported + own.count() as usize, ""),
                Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
                Payload::CustomSection(section) => {
                    let KnownCustom::Name(lists) = section.as_known() else { continue };
                    for list in lists {
                        let Name::Function(list) = list? else { continue };
                        list.into_iter().flatten().for_each(|naming| names[naming.index as usize] = naming.name);
                    }
                }
                _ => {}
            }
        }
        let mut old_positions: Vec<usize> = (0..bodies.len()).collect();
        let unhashed = |position: usize| names[imported + position].rsplit_once("::h").map(|name| name.0);
        old_positions.sort_by_key(|&at| (unhashed(at).filter(|_| bodies[at].len() >= SHORT), bodies[at]));
        let mut new_indices: Vec<u32> = (0..names.len() as u32).collect();
        old_positions.iter().zip(imported as u32..).for_each(|(old, new)| new_indices[imported + old] = new);
        Ok(Self { old_positions, new_indices })
    }
}

impl Reencode for FunctionOrder {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_indices[old as usize])
    }

    fn parse_function_section(&mut self, new: &mut FunctionSection, old: FunctionSectionReader) -> Result<(), Error> {
        let types: Vec<u32> = old.into_iter().collect::<Result<_, _>>()?;
        self.old_positions.iter().for_each(|&position| _ = new.function(types[position]));
        Ok(())
    }

    fn parse_code_section(&mut self, new: &mut CodeSection, old: CodeSectionReader) -> Result<(), Error> {
        let bodies: Vec<_> = old.into_iter().collect::<Result<_, _>>()?;
        let mut positions = self.old_positions.clone().into_iter();
        positions.try_for_each(|position| self.parse_function_body(new, bodies[position].clone()))
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: CustomSectionReader) -> Result<(), Error> {
        Ok(())
    }
}
