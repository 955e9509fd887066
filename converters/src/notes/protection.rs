//! Carrying a file's owner, permissions, ACL and extended attributes over to its replacement.

use std::fs::Metadata;
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

/// Gives `new` all that says who may use the file at `old`. It never lets more people in: where an
/// ACL cannot be carried over, this fails.
#[cfg(unix)]
pub(super) fn carry_over(old: &Path, metadata: &Metadata, new: &NamedTempFile) -> io::Result<()> {
    use std::ffi::OsStr;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    /// These vouch for the old content.
    const STALE: [&str; 3] = ["security.ima", "security.evm", "security.capability"];
    const ACL: &str = "system.posix_acl_access";

    let new = new.as_file();
    // Only root can give a file away, but a member of its group can keep the group.
    let _ = fchown(new, Some(metadata.uid()), Some(metadata.gid()))
        .or_else(|_| fchown(new, None, Some(metadata.gid())));
    // A new file inherits its folder's default ACL, which the old one may not have had.
    if new.get_xattr(ACL).is_ok_and(|inherited| inherited.is_some()) {
        new.remove_xattr(ACL)?;
    }
    let is_wanted = |name: &OsStr| STALE.iter().all(|stale| name != *stale);
    for name in xattr::list(old).into_iter().flatten().filter(|name| is_wanted(name)) {
        let copied = xattr::get(old, &name)
            .and_then(|value| value.map_or(Ok(()), |value| new.set_xattr(&name, &value)));
        if let Err(error) = copied
            && name.as_encoded_bytes().starts_with(b"system.")
        {
            let cause = format!("the file's access control list cannot be kept: {error}");
            return Err(io::Error::new(error.kind(), cause));
        }
    }
    let mut mode = metadata.mode();
    if new.metadata()?.gid() != metadata.gid() {
        // Another group gets no more than everybody has.
        mode &= !0o070 | (mode & 0o007) << 3;
    }
    new.set_permissions(PermissionsExt::from_mode(mode))
}

/// Gives `new` the ACL of the file at `old`. Some network drives forbid that, which is a failure
/// only if the old file was closed off from its folder's permissions.
#[cfg(windows)]
#[allow(unsafe_code, reason = "each call is given paths and a buffer that outlive it")]
pub(super) fn carry_over(old: &Path, _: &Metadata, new: &NamedTempFile) -> io::Result<()> {
    use std::os::windows::ffi::OsStrExt;

    use windows_sys::Win32::Security::{
        DACL_SECURITY_INFORMATION as ACL, GetFileSecurityW, SE_DACL_PROTECTED, SetFileSecurityW,
    };

    let wide = |path: &Path| -> io::Result<Vec<u16>> {
        Ok(path.canonicalize()?.as_os_str().encode_wide().chain([0]).collect())
    };
    let (old, new) = (wide(old)?, wide(new.path())?);
    // An ACL has less than 64 KB. The descriptor's flags are the high half of its first word.
    let (mut descriptor, mut size) = (vec![0_u32; 1 << 15], 0);
    let place = descriptor.as_mut_ptr().cast();
    let has_acl = unsafe { GetFileSecurityW(old.as_ptr(), ACL, place, 1 << 17, &mut size) } != 0;
    let is_lost = has_acl && unsafe { SetFileSecurityW(new.as_ptr(), ACL, place) } == 0;
    if is_lost && (descriptor[0] >> 16) as u16 & SE_DACL_PROTECTED != 0 {
        let error = io::Error::last_os_error();
        let cause = format!("the file's access control list cannot be kept: {error}");
        return Err(io::Error::new(error.kind(), cause));
    }
    Ok(())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs;

    use crate::notes::write_atomically;

    /// An ACL in the kernel's form, by which user 4242 may read and the file's group may not.
    fn acl() -> Vec<u8> {
        let entries: [(u16, u16, u32); 5] =
            [(0x01, 6, !0), (0x02, 4, 4242), (0x04, 0, !0), (0x10, 4, !0), (0x20, 0, !0)];
        let entry = |(tag, rights, id): (u16, u16, u32)| {
            [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
        };
        [2_u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat()
    }

    #[test]
    fn saving_keeps_the_acl_and_the_attributes_and_gains_none() {
        let folder = tempfile::tempdir().unwrap();
        let (guarded, plain) = (folder.path().join("a.md"), folder.path().join("b.md"));
        [&guarded, &plain].iter().for_each(|file| fs::write(file, "old").unwrap());
        let attributes = [("system.posix_acl_access", acl()), ("user.tags", b"physics".to_vec())];
        if attributes.iter().any(|(name, value)| xattr::set(&guarded, name, value).is_err()) {
            return eprintln!("skipped: this file system has no ACLs or no extended attributes");
        }
        xattr::set(folder.path(), "system.posix_acl_default", &acl()).unwrap();
        [&guarded, &plain].iter().for_each(|file| write_atomically(file, b"new").unwrap());
        for (name, value) in attributes {
            assert_eq!(xattr::get(&guarded, name).unwrap(), Some(value));
            assert_eq!(xattr::get(&plain, name).unwrap(), None);
        }
    }
}
