//! The parts of JSON values and unions. They may contain themselves, so they are read last.

use std::sync::OnceLock;

use modelmap_core::schema::{Data, DataLink, FieldType};
use modelmap_frontend::{Parsed, leak};

use super::failure::Failure;
use super::lower::Lowering;
use super::tree::DefId;

impl Lowering<'_, '_> {
    /// `ty` with the way to the parts of the item.
    pub fn with_data(&mut self, id: DefId, parsed: &Parsed, ty: FieldType) -> FieldType {
        let known = self.data.iter().find(|(owner, _)| *owner == id).map(|(_, cell)| *cell);
        let cell = known.unwrap_or_else(|| {
            let cell = leak(OnceLock::new());
            self.data.push((id, cell));
            cell
        });
        ty.with_data(leak(DataLink::Scanned(cell)), parsed.fingerprint)
    }

    /// Reads the parts that are still missing, and all that they lead to.
    pub fn read_data(&mut self) {
        let mut next = 0;
        while let Some(&(id, cell)) = self.data.get(next) {
            next += 1;
            if cell.get().is_none()
                && let Ok(Some(data)) = self.parts(id)
            {
                cell.get_or_init(|| data);
            }
        }
    }

    fn parts(&mut self, id: DefId) -> Result<Option<Data>, Failure> {
        let (Some(parsed), env) = (self.parsed(id)?, self.env(id, &[])?) else {
            return Ok(None);
        };
        // No column depends on a part, and rustc reports one that is broken.
        let types =
            parsed.type_refs.iter().map(|type_ref| self.type_ref(type_ref, &env).unwrap_or(FieldType::JSON));
        let types = Vec::leak(types.collect());
        Ok(parsed.data.map(|decl| Data { decl, types, file: self.tree.defs[id].file }))
    }
}
