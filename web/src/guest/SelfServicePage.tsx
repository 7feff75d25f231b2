export default function SelfServicePage() {
  return null;
}
